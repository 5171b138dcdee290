// A month's file in published/ against the clean file of its published load.
import { join } from 'node:path';
import { joinSpares, type SpareColumn } from '../../model/records/spare-columns.ts';
import { type Finding, reload } from '../../model/verification/finding.ts';
import { readPublishedList } from '../../stores/bucket/datasets.ts';
import { keys } from '../../stores/bucket/keys.ts';
import type { MonthFile } from '../../stores/parquet/checksums.ts';
import { foreignFileProblem, holdsMonth } from '../../stores/published-files.ts';
import type { BucketContext } from './context.ts';

/** Without a clean file, the month was removed. */
export async function verifyPublished(
  { bucket, dataset, checked }: BucketContext,
  month: string,
  clean: (MonthFile & { spares: SpareColumn[] }) | null,
  folder: string,
): Promise<Finding[]> {
  const [key, copy] = [keys.published(dataset, month), join(folder, 'published.parquet')];
  const found = (problem: string, mend = reload(month)): Finding[] => [{ month, check: 'published', problem, mend }];
  const url = bucket.url(key);
  if (!(await bucket.head(key))) return clean ? found(`${url} is missing.`) : [];
  const { months, widened } = await readPublishedList(bucket, dataset);
  if (!months.includes(month)) return clean ? found(foreignFileProblem(bucket, dataset, month)) : [];
  if (!clean) return found(`${url} is still there, though the month was removed.`, [['remove', month]]);
  checked.files++;
  const isRight =
    (await bucket.download(key, copy)) &&
    (await holdsMonth(copy, clean, joinSpares([clean.spares, widened?.[month] ?? []])));
  return isRight ? [] : found(`${url} does not have the rows of the loaded month.`);
}
