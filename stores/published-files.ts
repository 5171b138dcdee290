// DATASET/published/: each loaded month as one Parquet file at a fixed key, for other tools to read.
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { type Database, withDatabase } from '../duckdb/database.ts';
import type { Month } from '../model/calendar/month.ts';
import { messageOf } from '../model/errors.ts';
import { KINDS } from '../model/kinds.ts';
import { type Load, sparesOf, sparesOver } from '../model/ledger/load.ts';
import { tableRows } from '../model/records/clean-files.ts';
import { foldedName, joinSpares, type SpareColumn, type SpareType } from '../model/records/spare-columns.ts';
import { sqlFile, sqlText } from '../util/sql.ts';
import type { Bucket } from './bucket/bucket.ts';
import { CONTENDED, untilUncontended } from './bucket/conditional-writes.ts';
import { markPublished, readPublishedList } from './bucket/datasets.ts';
import { keys } from './bucket/keys.ts';
import { publishedLoads } from './graph/loads.ts';
import type { MonthFile } from './parquet/checksums.ts';
import type { Stores } from './stores.ts';

export function foreignFileProblem(bucket: Bucket, dataset: string, month: Month): string {
  return `Another program wrote ${bucket.url(keys.published(dataset, month))}, so ${month} is not published there. Move that file away.`;
}

type Publishing = Pick<Stores, 'bucket' | 'graph' | 'parquet' | 'scratch'>;

/** The type that holds all months' values of each spare column, by its folded name. */
function typesOver(loads: readonly Load[]): Map<string, SpareType> {
  return new Map(sparesOver(loads).map(({ name, type }) => [foldedName(name), type]));
}

/** The spare columns of a load that need a wider type in some other month. They are published with that type. */
function widenedIn(load: Load | undefined, joined: ReadonlyMap<string, SpareType>): SpareColumn[] {
  return sparesOf(load ?? {}).flatMap(({ name, type: own }) => {
    const type = joined.get(foldedName(name)) ?? own;
    return type === own ? [] : [{ name, type }];
  });
}

/** Brings a month's file in line, and then those whose types it changes. False if another program's file is in the month's way. */
export async function publishMonth(
  stores: Publishing,
  { dataset, month }: { dataset: string; month: Month },
  signal?: AbortSignal,
): Promise<boolean> {
  const isDone = await publishFile(stores, dataset, month, signal);
  const [loads, { months, widened }] = await Promise.all([
    publishedLoads(stores.graph, dataset),
    readPublishedList(stores.bucket, dataset),
  ]);
  const types = typesOver(loads);
  for (const load of loads.filter((each) => months.includes(each.month))) {
    if (!isDeepStrictEqual(widenedIn(load, types), widened?.[load.month] ?? []))
      await publishFile(stores, dataset, load.month, signal);
  }
  return isDone;
}

/**
 * The ETag is read before the load, so a write that is based on a load that has been replaced since fails. A deletion cannot
 * be made conditional on every store, so the load is read once more at the end.
 */
function publishFile(
  { bucket, graph, parquet, scratch }: Publishing,
  dataset: string,
  month: Month,
  signal?: AbortSignal,
): Promise<boolean> {
  const key = keys.published(dataset, month);
  const wanted = async (): Promise<{ load: Load | undefined; widened: SpareColumn[] }> => {
    const loads = await publishedLoads(graph, dataset);
    const load = loads.find((each) => each.month === month);
    return { load, widened: widenedIn(load, typesOver(loads)) };
  };

  const attempt = async (folder: string): Promise<boolean | typeof CONTENDED> => {
    const [stored, made] = [join(folder, 'stored.parquet'), join(folder, 'made.parquet')];
    const found = await bucket.head(key);
    const { load, widened } = await wanted();
    const list = await readPublishedList(bucket, dataset);
    if (found && !list.months.includes(month)) return !load;
    if (load) {
      const path = await parquet.path(load.parquet, signal);
      const clean = { kind: KINDS[load.kind], month, path, spillFolder: folder };
      const spares = joinSpares([sparesOf(load), widened]);
      if (!found || !(await bucket.download(key, stored, { signal })) || !(await holdsMonth(stored, clean, spares))) {
        await withDatabase(folder, (database) => copyRows(database, clean, spares, made), { signal, threads: 1 });
        await markPublished(bucket, dataset, month, list.widened?.[month] ?? []);
        if (!(await bucket.putFile(key, made, found?.etag ?? null, signal))) return CONTENDED;
      }
      if (!isDeepStrictEqual(widened, list.widened?.[month] ?? []))
        await markPublished(bucket, dataset, month, widened);
    } else {
      await bucket.guard.confirm();
      if (found) await bucket.delete(key);
      await markPublished(bucket, dataset, month, null);
    }
    const now = await wanted();
    return (now.load?.parquet === load?.parquet && isDeepStrictEqual(now.widened, widened)) || CONTENDED;
  };
  return untilUncontended(bucket.url(key), () => scratch.use(attempt));
}

/** The groups are no larger than the clean file's, which were made to fit in memory. */
async function copyRows(database: Database, clean: MonthFile, spares: SpareColumn[], path: string): Promise<void> {
  const [{ size } = {}] = await database.all(
    `SELECT greatest(max(row_group_num_rows), 2048)::DOUBLE AS size FROM parquet_metadata(${sqlFile(clean.path)})`,
  );
  await database.execute(
    `COPY (${tableRows(clean.kind, [clean], spares)}) TO ${sqlText(path)} (FORMAT parquet, ROW_GROUP_SIZE ${Number(size)})`,
  );
}

/** Whether a copy of a published file has the month's rows, columns and types. One that cannot be read has not. */
export function holdsMonth(copy: string, clean: MonthFile, spares: SpareColumn[]): Promise<boolean> {
  return withDatabase(clean.spillFolder, async (database) => {
    const digestOf = async (rows: string): Promise<string> =>
      JSON.stringify(
        await database.all(
          `SELECT any_value(typeof(" row")) AS types, sum(hash(" row"))::VARCHAR AS digest FROM (${rows}) AS " row"`,
        ),
      );
    const wanted = await digestOf(tableRows(clean.kind, [clean], spares));
    return (
      wanted === (await digestOf(`FROM read_parquet(${sqlFile(copy)}, hive_partitioning = false)`).catch(messageOf))
    );
  });
}
