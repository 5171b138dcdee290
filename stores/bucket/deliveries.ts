import { randomBytes } from 'node:crypto';
import { constants, copyFile, rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { stampOf } from '../../model/calendar/stamp.ts';
import { openDelivery } from '../../model/ledger/deliveries.ts';
import { type Delivery, deliverySchema, type Part } from '../../model/records/delivery.ts';
import { FORMAT_VERSION } from '../../model/records/format-version.ts';
import type { ReadOptions } from '../../model/records/reading.ts';
import { mapLimited } from '../../util/map-limited.ts';
import { hashFile, sha256Of } from '../disk/hashing.ts';
import type { Bucket, Transfer } from './bucket.ts';
import { readDocument, writeDocument } from './documents.ts';
import { isData, isDownload, isUpload, keys } from './keys.ts';
import { nextStamp, readLedger, updateLedger } from './ledger.ts';

/**
 * Puts a file into raw/ under its own hash, so that no upload can change an earlier one. With `copyFolder`, it is sent from
 * a copy that stays there, named by the hash, for a worker on this machine.
 */
export async function uploadPart(
  bucket: Bucket,
  dataset: string,
  file: { name: string; path: string },
  { copyFolder, ...transfer }: Transfer & { copyFolder?: string },
): Promise<Part> {
  const { path, sha256 } = await (copyFolder === undefined ? hashed(file.path) : hashedCopy(file.path, copyFolder));
  const key = keys.upload(dataset, sha256, file.name.replace(/[\p{Cc}/\\]/gu, '_').slice(-200));
  await bucket.upload(key, path, sha256, transfer);
  // Only now may a worker find it. It would move it away from under the upload.
  if (path !== file.path) await rename(path, join(dirname(path), sha256));
  return { key, name: file.name, sha256 };
}

async function hashed(path: string): Promise<{ path: string; sha256: string }> {
  return { path, sha256: (await hashFile(path)).sha256 };
}

async function hashedCopy(path: string, folder: string): ReturnType<typeof hashed> {
  const copy = join(folder, 'uploading');
  await copyFile(path, copy, constants.COPYFILE_FICLONE);
  return hashed(copy);
}

/** Records a delivery of uploaded parts as the newest of its dataset. */
export async function recordDelivery(bucket: Bucket, delivery: Omit<Delivery, 'id' | 'format'>): Promise<string> {
  const id = `${nextStamp(await readLedger(bucket, delivery.dataset))}-${randomBytes(4).toString('hex')}`;
  await recordDeliveries(bucket, delivery.dataset, [{ format: FORMAT_VERSION, id, ...delivery }]);
  return id;
}

export function readDeliveryRecord(bucket: Bucket, dataset: string, id: string): Promise<Delivery> {
  return readDocument(bucket, keys.delivery(dataset, id), deliverySchema);
}

/**
 * The objects in raw/ that other programs put there and that no delivery records yet, oldest first. Given `flags`, also
 * those that were refused under other flags, whose deliveries are to be recorded anew.
 */
export async function findNewObjects(bucket: Bucket, dataset: string, flags?: ReadOptions): Promise<Delivery[]> {
  const [objects, records] = await Promise.all([bucket.list(keys.raw(dataset)), bucket.list(keys.deliveries(dataset))]);
  // An object is known by its key and ETag. Its time only orders it, since a copy of the bucket has other times.
  const known = new Set(records.map(({ key }) => key.slice(key.lastIndexOf('-') + 1, -'.json'.length)));
  const refused = flags ? await refusedDeliveries(bucket, dataset) : [];
  return objects
    .filter(({ key }) => !isUpload(key) && isData(key))
    .flatMap(({ key, etag, modified }): Delivery[] => {
      const identity = sha256Of(`${key}\n${etag}`).slice(0, 16);
      // What the flags say of the user's own files does not hold for BTS's.
      const read = (isDownload(key) ? { maxRejects: flags?.maxRejects, limits: flags?.limits } : flags) ?? {};
      const earlier = refused.find(({ id }) => id.endsWith(`-${identity}`));
      if (earlier && JSON.stringify(earlier.read) !== JSON.stringify(read)) return [{ ...earlier, read }];
      if (known.has(identity)) return [];
      const part = { key, name: key.slice(keys.raw(dataset).length), etag };
      const id = `${stampOf(modified.getTime())}-${identity}`;
      return [{ format: FORMAT_VERSION, id, dataset, parts: [part], read, load: true, force: false, routesOnly: null }];
    })
    .sort((a, b) => (a.id < b.id ? -1 : 1));
}

async function refusedDeliveries(bucket: Bucket, dataset: string): Promise<Delivery[]> {
  const open = Object.entries((await readLedger(bucket, dataset)).deliveries);
  const ids = open.flatMap(([id, delivery]) => (delivery?.failure?.permanent ? [id] : []));
  return mapLimited(ids, 8, (id) => readDeliveryRecord(bucket, dataset, id));
}

/** The ledger comes first: an object with a record counts as seen, and must by then be on the list of work to do. */
export async function recordDeliveries(bucket: Bucket, dataset: string, deliveries: Delivery[]): Promise<void> {
  await updateLedger(bucket, dataset, (ledger) => {
    for (const delivery of deliveries) {
      const open = openDelivery(ledger, delivery);
      if (open.failure?.permanent) open.failure = null;
    }
  });
  await mapLimited(deliveries, 8, (delivery) => writeDocument(bucket, keys.delivery(dataset, delivery.id), delivery));
}
