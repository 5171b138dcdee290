// Whole datasets in the bucket. Other programs may keep files beside a dataset's four folders, and those are not its own.
import * as z from 'zod';
import type { Month } from '../../model/calendar/month.ts';
import { isDatasetName } from '../../model/dataset.ts';
import { readOr } from '../../model/errors.ts';
import { FORMAT_VERSION, versionedSchema } from '../../model/schema.ts';
import { mapLimited } from '../../util/async.ts';
import type { Bucket, ObjectInfo } from './bucket.ts';
import { findDocument, updateDocument } from './documents.ts';
import { keys } from './keys.ts';

export async function datasetsInBucket(bucket: Bucket): Promise<string[]> {
  const names = (await bucket.folders()).filter(isDatasetName);
  // Some stores go on listing a folder that has been emptied.
  const found = await mapLimited(names, 8, async (name) => ((await hasObjects(bucket, name)) ? [name] : []));
  return found.flat();
}

export async function hasObjects(bucket: Bucket, dataset: string): Promise<boolean> {
  for (const folder of keys.folders(dataset)) if ((await bucket.list(folder, 1)).length > 0) return true;
  return false;
}

/** The check writes an object, which must not bring a dataset into being that was only mistyped. */
export async function checkWritesOf(bucket: Bucket, dataset: string): Promise<void> {
  const existed = await hasObjects(bucket, dataset);
  await bucket.checkConditionalWrites(dataset);
  // Credentials need not be allowed to delete.
  if (!existed) await bucket.delete(keys.probe(dataset)).catch(() => undefined);
}

/** In the order in which they can be deleted: raw/ goes before state/, or a backfill would take its files for new. */
export async function objectsOfDataset(bucket: Bucket, dataset: string): Promise<ObjectInfo[]> {
  // A damaged list must not keep a dataset from being dropped.
  const months = (await readOr(ownPublishedMonths(bucket, dataset))) ?? [];
  const published = await mapLimited(
    months,
    8,
    async (month) => (await bucket.head(keys.published(dataset, month))) ?? [],
  );
  return [...published, ...(await mapLimited(keys.folders(dataset), 4, (folder) => bucket.list(folder)))].flat();
}

const publishedSchema = versionedSchema.extend({ months: z.array(z.string()) });

/** The months whose key in published/ is flightgraph's. */
export async function ownPublishedMonths(bucket: Bucket, dataset: string): Promise<Month[]> {
  return (await findDocument(bucket, keys.publishedMonths(dataset), publishedSchema))?.months ?? [];
}

/** A month is marked before its file is written, and unmarked after it is deleted. */
export function markPublished(bucket: Bucket, dataset: string, month: Month, isOwn: boolean): Promise<void> {
  const empty = (): z.infer<typeof publishedSchema> => ({ format: FORMAT_VERSION, months: [] });
  return updateDocument(bucket, keys.publishedMonths(dataset), publishedSchema, empty, (list) => {
    list.months = [...list.months.filter((other) => other !== month), ...(isOwn ? [month] : [])].sort();
  });
}
