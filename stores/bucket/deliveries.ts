import { randomBytes } from 'node:crypto';
import { constants, copyFile, rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { openDelivery } from '../../model/ledger/deliveries.ts';
import { type Delivery, deliverySchema, type Part } from '../../model/records/delivery.ts';
import { FORMAT_VERSION } from '../../model/records/format-version.ts';
import { hashFile } from '../disk/hashing.ts';
import type { Bucket, Transfer } from './bucket.ts';
import { readDocument, writeDocument } from './documents.ts';
import { keys } from './keys.ts';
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
  const { path, sha256, size } = await (copyFolder === undefined
    ? hashed(file.path)
    : hashedCopy(file.path, copyFolder));
  const key = keys.upload(dataset, sha256, file.name.replace(/[\p{Cc}/\\]/gu, '_').slice(-200));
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

/** Records a delivery of uploaded parts as the newest of its dataset. */
export async function recordDelivery(bucket: Bucket, delivery: Omit<Delivery, 'id' | 'format'>): Promise<string> {
  const id = `${nextStamp(await readLedger(bucket, delivery.dataset))}-${randomBytes(4).toString('hex')}`;
  const record = { format: FORMAT_VERSION, id, ...delivery };
  // The record comes first, so that a backfill that finds the delivery in the ledger can read it.
  await writeDocument(bucket, keys.delivery(delivery.dataset, id), record);
  await updateLedger(bucket, delivery.dataset, (ledger) => openDelivery(ledger, record));
  return id;
}

export function readDeliveryRecord(bucket: Bucket, dataset: string, id: string): Promise<Delivery> {
  return readDocument(bucket, keys.delivery(dataset, id), deliverySchema);
}
