// What a month's clean Parquet file holds, and how its rows are read. A file has the columns of the release that wrote it.
import { sqlFile, sqlName, sqlText } from '../../util/sql.ts';
import { partialFile, type PartialMonth } from '../calendar/coverage.ts';
import type { Month } from '../calendar/month.ts';
import { spanOf } from '../calendar/period.ts';
import type { Kind } from '../kinds.ts';
import { COUNT_COLUMN, type Place } from '../network/network.ts';
import type { MonthManifest } from './delivery.ts';
import type { MonthSummary } from './reading.ts';
import { foldedName, type SpareColumn, storedSpare } from './spare-columns.ts';

/**
 * The clean columns that a file has only if its month's own files had them, with their DuckDB types. The first is how many edges a row stands for, and is
 * null in the row of a single edge. A file that has this column **holds totals**.
 */
export const AMOUNT_COLUMNS = { [COUNT_COLUMN]: 'INTEGER', passengers: 'INTEGER', seats: 'INTEGER' } as const;

/** SQL for how many edges a clean row stands for. */
export const ROW_WEIGHT = `coalesce(${COUNT_COLUMN}, 1)`;

/** A table expression for the rows of clean files, with only the columns that some of the files have. */
export function parquetFiles(paths: readonly string[]): string {
  return `read_parquet([${paths.map(sqlFile).join(', ')}], hive_partitioning = false, union_by_name = true)`;
}

/**
 * A table expression for the rows of clean files, with every column of their kind: one that a file lacks is null. A row
 * that stands for no edge is left out. `more` are further columns, which may use `file_index` and `file_row_number`.
 */
export function storedRows(kind: Pick<Kind, 'columns'>, paths: readonly string[], ...more: string[]): string {
  const columns = Object.entries({ ...kind.columns, ...AMOUNT_COLUMNS });
  const blank = columns.map(([name, type]) => `NULL::${type} AS ${sqlName(name)}`);
  return `(
    FROM (SELECT ${['*', ...more].join(', ')} FROM ${parquetFiles(paths)} UNION ALL BY NAME SELECT ${blank.join(', ')} WHERE false)
    WHERE ${ROW_WEIGHT} > 0)`;
}

/** The columns that users see of any month of a kind, in `sql` and in published/, with their DuckDB types. */
export function tableColumns({ columns, readFields }: Kind): Record<string, string> {
  const amounts = Object.entries(AMOUNT_COLUMNS).filter(([name]) => readFields.includes(name));
  return { month: 'VARCHAR', ...columns, ...Object.fromEntries(amounts) };
}

/** A table expression like `storedRows`, which has these spare columns too. */
export function rowsWithSpares(
  kind: Kind,
  spares: readonly SpareColumn[],
  files: readonly { month: Month; path: string }[],
  ...more: string[]
): string {
  // The narrowest type leaves that of the files as it is.
  const blank = Object.fromEntries(spares.map(({ name }) => [storedSpare(name), 'INTEGER']));
  return storedRows(
    { columns: { ...kind.columns, ...blank } },
    files.map(({ path }) => path),
    `[${files.map(({ month }) => sqlText(month)).join(', ')}][file_index::INTEGER + 1] AS month`,
    ...more,
  );
}

/** SQL for a spare column of those rows. */
export function spareSql({ name, type }: SpareColumn, table = ''): string {
  return `TRY_CAST(${table}${sqlName(storedSpare(name))} AS ${type})`;
}

/**
 * A statement for the rows of some months as users see them: the `tableColumns`, then the spare ones. Given the `places`, it has
 * the kind's zoned times between them, which outrank a spare column of their name.
 */
export function tableRows(
  kind: Kind,
  files: readonly { month: Month; path: string }[],
  spares: readonly SpareColumn[],
  from = rowsWithSpares(kind, spares, files),
  places?: readonly Place[],
): string {
  const period = spanOf(files.map(({ month }) => month));
  const times = places ? Object.keys(kind.zonedTimes?.columns ?? {}) : [];
  const columns = [
    ...Object.entries(tableColumns(kind)).map(
      ([name, type]) => `${name === COUNT_COLUMN ? ROW_WEIGHT : sqlName(name)}::${type} AS ${sqlName(name)}`,
    ),
    ...times.map((name) => `to_timestamp(60 * ${sqlName(` ${name}`)}.utc) AS ${sqlName(name)}`),
    ...spares
      .filter(({ name }) => !times.map(foldedName).includes(foldedName(name)))
      .map((spare) => `${spareSql(spare)} AS ${sqlName(spare.name)}`),
  ];
  return `SELECT ${columns.join(', ')} FROM ${(places && period && kind.zonedTimes?.addTo(from, places, period)) ?? from}`;
}

/** Of the digests of some rows, the one that covers every column. While it stays the same, there is nothing to load. */
export function fullDigestOf({ content, fullContent }: Pick<MonthSummary, 'content' | 'fullContent'>): string {
  return fullContent ?? content;
}

/** Whether a month or a load, given by its columns that have a value, holds totals. */
export function holdsTotals({ columns }: { columns: readonly string[] }): boolean {
  return columns.includes(COUNT_COLUMN);
}

/** The number of rows in a month's clean file. */
export function rowCountOf({ flights, totals }: Pick<MonthSummary, 'flights' | 'totals'>): number {
  return totals?.rows ?? flights;
}

/** A month's clean columns that have a value. */
export function filledColumns(month: Pick<MonthSummary, 'flights' | 'totals' | 'quality'>): string[] {
  return month.quality.filter(({ missing, bad }) => missing + bad < rowCountOf(month)).map(({ column }) => column);
}

/** How far a month has come, unless it is whole. */
export function partialIn(manifest: Omit<MonthManifest, 'report'>): PartialMonth | undefined {
  return manifest.pieces ? manifest.partial : partialFile(manifest.month, manifest);
}
