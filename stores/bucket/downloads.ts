// What has been fetched from BTS into raw/, and what its server said of each file.
import * as z from 'zod';
import type { Month } from '../../model/calendar/month.ts';
import { readOr } from '../../model/errors.ts';
import { btsMonthOf } from '../../model/ledger/file-names.ts';
import { FORMAT_VERSION, monthSchema, versionedSchema } from '../../model/schema.ts';
import type { Bucket } from './bucket.ts';
import { findDocument, updateDocument } from './documents.ts';
import { isDownload, keys } from './keys.ts';

const validatorsSchema = z.object({
  /** Of the file and of the address that they hold for. */
  sha256: z.string(),
  address: z.string(),
  etag: z.string().optional(),
  lastModified: z.string().optional(),
});

const documentSchema = versionedSchema.extend({ months: z.record(monthSchema, validatorsSchema.optional()) });

/** What lets a server answer that its file has not changed. */
export type Validators = z.infer<typeof validatorsSchema>;

/** The key of each month's newest download. */
export async function newestDownloads(bucket: Bucket, dataset: string): Promise<Map<Month, string>> {
  const found = (await bucket.list(keys.downloads(dataset))).map(({ key }) => key).filter(isDownload);
  // A month's first file has no folder, and the names of the folders sort by time.
  const oldestFirst = found.sort().sort((a, b) => a.split('/').length - b.split('/').length);
  return new Map(oldestFirst.map((key) => [btsMonthOf([key]) ?? '', key] as const).filter(([month]) => month));
}

export async function readValidators(bucket: Bucket, dataset: string, month: Month): Promise<Validators | undefined> {
  return (await readOr(findDocument(bucket, keys.validators(dataset), documentSchema)))?.months[month];
}

/** They only save a download, so a damaged record stops nothing. */
export async function keepValidators(
  bucket: Bucket,
  dataset: string,
  month: Month,
  validators: Validators,
): Promise<void> {
  const empty = (): z.infer<typeof documentSchema> => ({ format: FORMAT_VERSION, months: {} });
  await readOr(
    updateDocument(
      bucket,
      keys.validators(dataset),
      documentSchema,
      empty,
      ({ months }) => void (months[month] = validators),
    ),
  );
}
