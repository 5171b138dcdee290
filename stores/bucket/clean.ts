import type { Month } from '../../model/calendar/month.ts';
import {
  type MonthManifest,
  monthManifestSchema,
  type ReadingManifest,
  readingManifestSchema,
  type StoredObject,
} from '../../model/records/delivery.ts';
import type { MonthSummary } from '../../model/records/reading.ts';
import { mapLimited } from '../../util/map-limited.ts';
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
  const present = await mapLimited(months, 8, async ({ month }) => {
    const manifest = await findDocument(bucket, keys.monthManifest(dataset, month, reading), monthManifestSchema);
    return manifest !== null && (await bucket.head(manifest.parquet.key))?.size === manifest.parquet.size;
  });
  return present.every(Boolean);
}

/** Stores a reading's files, then its months' manifests, then its own, which marks it as complete. */
export async function storeReading(
  bucket: Bucket,
  dataset: string,
  identity: Omit<ReadingManifest, 'months' | 'rejects'>,
  { months, rejectsPath }: ReadFiles,
  signal?: AbortSignal,
): Promise<void> {
  const store = async (path: string, keyOf: (sha256: string) => string): Promise<StoredObject> => {
    const { size, sha256 } = await hashFile(path);
    await bucket.upload(keyOf(sha256), path, sha256, { signal });
    return { key: keyOf(sha256), size, sha256 };
  };
  const shared = {
    ...identity,
    rejects: rejectsPath === null ? null : await store(rejectsPath, (hash) => keys.rejects(dataset, hash)),
  };
  const summaries = await mapLimited(months, 4, async ({ path, quality, places, ...summary }) => {
    const parquet = await store(path, (hash) => keys.parquet(dataset, summary.month, hash));
    const sources = identity.sources.filter((_, at) => summary.parts.includes(at));
    const manifest: MonthManifest = { ...shared, ...summary, sources, quality, places, parquet };
    await writeDocument(bucket, keys.monthManifest(dataset, summary.month, identity.reading), manifest);
    return summary;
  });
  const manifest: ReadingManifest = { ...shared, months: summaries };
  await writeDocument(bucket, keys.readingManifest(dataset, identity.reading), manifest);
}
