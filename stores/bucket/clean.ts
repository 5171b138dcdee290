import type { Month } from '../../model/calendar/month.ts';
import {
  type MonthManifest,
  monthManifestSchema,
  type ReadingManifest,
  readingManifestSchema,
  type StoredObject,
} from '../../model/records/delivery.ts';
import type { MonthSummary } from '../../model/records/reading.ts';
import { mapLimited } from '../../util/async.ts';
import { hashFile } from '../disk/hashing.ts';
import type { Bucket } from './bucket.ts';
import { findDocument, readDocument, writeDocument } from './documents.ts';
import { keys } from './keys.ts';

export interface ReadFiles {
  months: (MonthSummary & { path: string })[];
  rejectsPath: string | null;
}

export function findReading(bucket: Bucket, dataset: string, reading: string): Promise<ReadingManifest | null> {
  return findDocument(bucket, keys.readingManifest(dataset, reading), readingManifestSchema);
}

export function readReading(bucket: Bucket, dataset: string, reading: string): Promise<ReadingManifest> {
  return readDocument(bucket, keys.readingManifest(dataset, reading), readingManifestSchema);
}

export function readMonthManifest(
  bucket: Bucket,
  dataset: string,
  month: Month,
  reading: string,
): Promise<MonthManifest> {
  return readDocument(bucket, keys.monthManifest(dataset, month, reading), monthManifestSchema);
}

/** Whether the bucket still has every file of a reading. One that lost a file is read again. */
export async function isWhole(bucket: Bucket, dataset: string, { reading, months }: ReadingManifest): Promise<boolean> {
  return (await mapLimited(months, 8, ({ month }) => findStoredMonth(bucket, dataset, month, reading))).every(Boolean);
}

/** A month's manifest, if the bucket has both it and its Parquet file. */
export async function findStoredMonth(
  bucket: Bucket,
  dataset: string,
  month: Month,
  reading: string,
): Promise<MonthManifest | null> {
  const manifest = await findDocument(bucket, keys.monthManifest(dataset, month, reading), monthManifestSchema);
  return manifest && (await bucket.head(manifest.parquet.key))?.size === manifest.parquet.size ? manifest : null;
}

/** Stores a month's Parquet file, and then its manifest. */
export async function storeMonth(
  bucket: Bucket,
  dataset: string,
  { path, ...described }: Omit<MonthManifest, 'parquet'> & { path: string },
  signal?: AbortSignal,
): Promise<MonthManifest> {
  const { month, reading } = described;
  const parquet = await storeFile(bucket, path, (hash) => keys.parquet(dataset, month, hash), signal);
  const manifest = { ...described, parquet };
  await writeDocument(bucket, keys.monthManifest(dataset, month, reading), manifest);
  return manifest;
}

async function storeFile(
  bucket: Bucket,
  path: string,
  keyOf: (sha256: string) => string,
  signal?: AbortSignal,
): Promise<StoredObject> {
  const { size, sha256 } = await hashFile(path);
  await bucket.upload(keyOf(sha256), path, sha256, { signal });
  return { key: keyOf(sha256), size, sha256 };
}

/** Stores a reading's files, then its months' manifests, then its own, which marks it as complete. */
export async function storeReading(
  bucket: Bucket,
  dataset: string,
  identity: Omit<ReadingManifest, 'months' | 'rejects'>,
  { months, rejectsPath }: ReadFiles,
  signal?: AbortSignal,
): Promise<void> {
  const rejects =
    rejectsPath === null ? null : await storeFile(bucket, rejectsPath, (hash) => keys.rejects(dataset, hash), signal);
  const shared = { ...identity, rejects };
  const summaries = await mapLimited(months, 4, async ({ path, quality, places, spares, ...summary }) => {
    const sources = identity.sources.filter((_, at) => summary.parts.includes(at));
    await storeMonth(bucket, dataset, { ...shared, ...summary, sources, quality, places, spares, path }, signal);
    return summary;
  });
  const manifest: ReadingManifest = { ...shared, months: summaries };
  await writeDocument(bucket, keys.readingManifest(dataset, identity.reading), manifest);
}
