// DATASET/published/: each loaded month as one Parquet file at a fixed key, for other tools to read.
import { join } from 'node:path';
import { withDatabase } from '../duckdb/database.ts';
import type { Month } from '../model/calendar/month.ts';
import { messageOf } from '../model/errors.ts';
import { KINDS } from '../model/kinds.ts';
import type { Load } from '../model/ledger/load.ts';
import { tableRows } from '../model/records/clean-files.ts';
import { sqlFile, sqlText } from '../util/sql.ts';
import type { Bucket } from './bucket/bucket.ts';
import { CONTENDED, untilUncontended } from './bucket/conditional-writes.ts';
import { markPublished, ownPublishedMonths } from './bucket/datasets.ts';
import { keys } from './bucket/keys.ts';
import { publishedLoads } from './graph/loads.ts';
import type { MonthFile } from './parquet/checksums.ts';
import type { Stores } from './stores.ts';
import { writeGuard } from './write-guard.ts';

export function foreignFileProblem(bucket: Bucket, dataset: string, month: Month): string {
  return `Another program wrote ${bucket.url(keys.published(dataset, month))}, so ${month} is not published there. Move that file away.`;
}

/**
 * Brings a month's file in line with its published load. False if another program's file is in the way.
 * The ETag is read before the load, so a write that is based on a load that has been replaced since fails. A deletion cannot
 * be made conditional on every store, so the load is read once more at the end.
 */
export function publishFile(
  { bucket, graph, parquet, scratch }: Pick<Stores, 'bucket' | 'graph' | 'parquet' | 'scratch'>,
  { dataset, month }: { dataset: string; month: Month },
  signal?: AbortSignal,
): Promise<boolean> {
  const key = keys.published(dataset, month);
  const guard = writeGuard();
  const publishedLoad = async (): Promise<Load | undefined> => (await publishedLoads(graph, dataset, month))[0];

  const attempt = async (folder: string): Promise<boolean | typeof CONTENDED> => {
    const [stored, made] = [join(folder, 'stored.parquet'), join(folder, 'made.parquet')];
    const found = await bucket.head(key);
    const load = await publishedLoad();
    if (found && !(await ownPublishedMonths(bucket, dataset)).includes(month)) return !load;
    if (load) {
      const clean = {
        kind: KINDS[load.kind],
        month,
        path: await parquet.path(load.parquet, signal),
        spillFolder: folder,
      };
      if (!found || !(await bucket.download(key, stored, { signal })) || !(await holdsMonth(stored, clean))) {
        const copy = `COPY (${tableRows(clean.kind, [clean])}) TO ${sqlText(made)} (FORMAT parquet)`;
        await withDatabase(folder, (database) => database.execute(copy), { signal });
        await markPublished(bucket, dataset, month, true);
        await guard();
        if (!(await bucket.putFile(key, made, found?.etag ?? null, signal))) return CONTENDED;
      }
    } else {
      await guard();
      if (found) await bucket.delete(key);
      await markPublished(bucket, dataset, month, false);
    }
    return (await publishedLoad())?.parquet === load?.parquet || CONTENDED;
  };
  return untilUncontended(bucket.url(key), () => scratch.use(attempt));
}

/** Whether a copy of a published file has the month's rows, columns and types. One that cannot be read has not. */
export function holdsMonth(copy: string, clean: MonthFile): Promise<boolean> {
  return withDatabase(clean.spillFolder, async (database) => {
    const digestOf = async (rows: string): Promise<string> =>
      JSON.stringify(
        await database.all(`SELECT any_value(typeof(t)) AS types, sum(hash(t))::VARCHAR AS digest FROM (${rows}) AS t`),
      );
    const wanted = await digestOf(tableRows(clean.kind, [clean]));
    return (
      wanted === (await digestOf(`FROM read_parquet(${sqlFile(copy)}, hive_partitioning = false)`).catch(messageOf))
    );
  });
}
