// Whole datasets in the bucket. Other programs may keep files beside a dataset's four folders, and those are not its own.
import * as z from 'zod';
import type { Month } from '../../model/calendar/month.ts';
import { isDatasetName } from '../../model/dataset.ts';
import { readOr } from '../../model/errors.ts';
import { SPARE_TYPES, type SpareColumn } from '../../model/records/spare-columns.ts';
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
  const months = (await readOr(readPublishedList(bucket, dataset)))?.months ?? [];
  const published = await mapLimited(
    months,
    8,
    async (month) => (await bucket.head(keys.published(dataset, month))) ?? [],
  );
  return [...published, ...(await mapLimited(keys.folders(dataset), 4, (folder) => bucket.list(folder)))].flat();
}

const publishedSchema = versionedSchema.extend({
  /** The months whose key in published/ is flightgraph's. */
  months: z.array(z.string()),
  /** By month, the spare columns that its file has with a wider type than their own values need. */
  widened: z.record(z.string(), z.array(z.object({ name: z.string(), type: z.enum(SPARE_TYPES) }))).optional(),
});
type PublishedList = z.infer<typeof publishedSchema>;

const emptyList = (): PublishedList => ({ format: FORMAT_VERSION, months: [] });

export async function readPublishedList(bucket: Bucket, dataset: string): Promise<PublishedList> {
  return (await findDocument(bucket, keys.publishedMonths(dataset), publishedSchema)) ?? emptyList();
}

/** A month is marked before its file is written, and unmarked with null after it is deleted. */
export function markPublished(
  bucket: Bucket,
  dataset: string,
  month: Month,
  widened: SpareColumn[] | null,
): Promise<void> {
  return updateDocument(bucket, keys.publishedMonths(dataset), publishedSchema, emptyList, (list) => {
    list.months = [...list.months.filter((other) => other !== month), ...(widened ? [month] : [])].sort();
    const entries = Object.entries({ ...list.widened, [month]: widened ?? [] });
    list.widened = Object.fromEntries(entries.filter(([, columns]) => columns.length > 0));
  });
}
