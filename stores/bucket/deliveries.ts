import { randomBytes } from 'node:crypto';
import { constants, copyFile, rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { openDelivery } from '../../model/ledger/deliveries.ts';
import { piecesOf } from '../../model/ledger/pieces.ts';
import { type Delivery, deliverySchema, type Part } from '../../model/records/delivery.ts';
import { FORMAT_VERSION } from '../../model/schema.ts';
import { mapLimited } from '../../util/async.ts';
import { hashFile, sha256Of } from '../disk/hashing.ts';
import type { Bucket, Transfer } from './bucket.ts';
import { readDocument, writeDocument } from './documents.ts';
import { isDownload, isUpload, keys } from './keys.ts';
import { nextStamp, readLedger, updateLedger } from './ledger.ts';
import { idEnding } from '../../model/ledger/arrivals.ts';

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
  const { path, sha256, size } = await (copyFolder === undefined
    ? hashed(file.path)
    : hashedCopy(file.path, copyFolder));
  const key = keys.upload(dataset, sha256, file.name);
  await bucket.upload(key, path, sha256, transfer);
  // Only now may a worker find it. It would move it away from under the upload.
  if (path !== file.path) await rename(path, join(dirname(path), sha256));
  return { key, name: file.name, sha256, size };
}

async function hashed(path: string): Promise<{ path: string; sha256: string; size: number }> {
  return { path, ...(await hashFile(path)) };
}

async function hashedCopy(path: string, folder: string): ReturnType<typeof hashed> {
  const copy = join(folder, 'uploading');
  await copyFile(path, copy, constants.COPYFILE_FICLONE);
  return hashed(copy);
}

/** The id of a delivery that is made now, and so is the newest of its dataset. */
export async function newDeliveryId(bucket: Bucket, dataset: string): Promise<string> {
  return `${nextStamp(await readLedger(bucket, dataset))}-${randomBytes(4).toString('hex')}`;
}

/** Records a delivery of uploaded parts as the newest of its dataset. */
export async function recordDelivery(bucket: Bucket, delivery: Omit<Delivery, 'id' | 'format'>): Promise<string> {
  const id = await newDeliveryId(bucket, delivery.dataset);
  await storeDeliveries(bucket, delivery.dataset, [{ format: FORMAT_VERSION, id, ...delivery }]);
  return id;
}

/** Puts deliveries on the ledger's list of work to do. */
export async function storeDeliveries(bucket: Bucket, dataset: string, deliveries: Delivery[]): Promise<void> {
  // The records come first, so that a backfill that finds a delivery in the ledger can read it.
  await mapLimited(deliveries, 8, (record) => writeDocument(bucket, keys.delivery(dataset, record.id), record));
  await updateLedger(bucket, dataset, (ledger) => {
    for (const record of deliveries) openDelivery(ledger, record);
  });
}

/** What a backfill has found in a source. The same version gets the same id, however often it is found. */
export function deliveryFromSource(
  found: Pick<Delivery, 'dataset' | 'parts' | 'read' | 'append' | 'origin'>,
  stamp: string,
  version: string,
): Delivery {
  const { origin = '' } = found;
  const id = `${stamp}-${idEnding(origin.split('/').slice(3).join('/'), sha256Of(`${origin}\n${version}`), 12)}`;
  return { format: FORMAT_VERSION, id, ...found, load: false, force: false, routesOnly: null };
}

/** An id ends in 8 digits if a command made the delivery, in 12 if it was found in a source, and in 16 if in raw/. */
export function isFromSource(id: string): boolean {
  return /-[\da-f]{12}$/.test(id);
}

export function wasFoundByBackfill(id: string): boolean {
  return /-[\da-f]{12,16}$/.test(id);
}

export function readDeliveryRecord(bucket: Bucket, dataset: string, id: string): Promise<Delivery> {
  return readDocument(bucket, keys.delivery(dataset, id), deliverySchema);
}

/** The objects of raw/ or a source that a backfill without --append has held as further parts of their months. */
export async function heldParts(bucket: Bucket, dataset: string, transfer: Transfer = {}): Promise<Delivery[]> {
  const entries = Object.values((await readLedger(bucket, dataset)).months);
  const holds = entries.flatMap((entry) => entry?.held ?? []);
  const accepted = new Set(entries.flatMap(piecesOf).map(({ delivery }) => delivery));
  const ids = [...new Set(holds.flatMap(({ isPart, delivery }) => (isPart ? [delivery] : [])))];
  // One that has been overwritten cannot be read again. What is in its place is a delivery of its own.
  const isInRaw = async ({ key, sha256 }: Part): Promise<boolean> => {
    if (isUpload(key) || isDownload(key)) return false;
    const now = await bucket.hash(key, transfer);
    return now !== 'denied' && now !== null && now.sha256 === sha256;
  };
  /** As pieces, the objects of an export are apart again, so that each can have a next version. */
  const apart = async (record: Delivery): Promise<Delivery[]> => {
    const { alone, joined = [] } = record;
    if (!alone || accepted.has(record.id)) return [record];
    const others = await mapLimited(joined, 8, (id) => readDeliveryRecord(bucket, dataset, id));
    return [...others, { ...record, ...alone, alone: undefined, joined: undefined, doubt: undefined }];
  };
  const found = await mapLimited(ids, 8, async (id) => apart(await readDeliveryRecord(bucket, dataset, id)));
  const records = await mapLimited(found.flat(), 8, async (record) =>
    isFromSource(record.id) || (await mapLimited(record.parts, 1, isInRaw)).every(Boolean) ? [record] : [],
  );
  return records.flat();
}

/** Their message offers --append, so a backfill that is given it reads them again, as pieces. */
export async function reopenHeldParts(bucket: Bucket, dataset: string, transfer: Transfer): Promise<void> {
  const records = (await heldParts(bucket, dataset, transfer)).map((record) => ({ ...record, append: true }));
  if (records.length === 0) return;
  // The record of an export names the others, so it is written last: an attempt that is cut short finds them again.
  const store = (record: Delivery): Promise<void> => writeDocument(bucket, keys.delivery(dataset, record.id), record);
  await updateLedger(bucket, dataset, (ledger) => {
    for (const record of records) openDelivery(ledger, record);
    ledger.withdrawn &&= ledger.withdrawn.filter((id) => !ledger.deliveries[id]);
  });
  await mapLimited(records, 1, store);
}
