import { randomUUID } from 'node:crypto';
import { Database } from '../../duckdb/database.ts';
import type { PropertyType } from '../../model/kind-description.ts';
import { KINDS } from '../../model/kinds.ts';
import { carriedBy, type EdgeProperty } from '../../model/ledger/edge-properties.ts';
import { batchCount, type Load, sparesOf } from '../../model/ledger/load.ts';
import { COUNT_COLUMN, type Place } from '../../model/network/network.ts';
import { ROW_WEIGHT, rowsWithSpares, tableColumns } from '../../model/records/clean-files.ts';
import { foldedName, storedSpare } from '../../model/records/spare-columns.ts';
import { sqlName, sqlText } from '../../util/sql.ts';
import { HAS_BOTH_ENDS } from './place-codes.ts';

/** A month's sorted edges about fill this, and more are spilled. */
const MEMORY_LIMIT = '160MB';

export interface EdgeBatch {
  number: number;
  rows: number;
  /**
   * The properties of each edge, in order. A date is its days since the month's first, and a time its seconds since 1970. A zoned
   * time is two values: its minutes since 1970, and the quarters of an hour by which its clock is ahead.
   */
  properties: EdgeProperty[];
  /** What stands between two values. It is in none of them, and a missing value is empty. */
  separator: string;
  /**
   * Grouped by route, so that Neo4j looks up each pair of nodes once. The values of a route's edges are one text, which
   * costs the driver next to nothing to encode, and which Neo4j takes apart as quickly as it decodes a list.
   */
  routes: [origin: string, destination: string, values: string][];
}

/** The FROM and WHERE clauses for a load's edges, and each of their properties with its SQL. That of a zoned time is a struct. */
export function edgesOf(
  load: Load,
  path: string,
  places: readonly Place[],
): { from: string; properties: (EdgeProperty & { sql: string })[] } {
  const [kind, { month }] = [KINDS[load.kind], load];
  const own = new Map(
    Object.keys(tableColumns(kind)).map((name) => [
      foldedName(name),
      name === COUNT_COLUMN ? ROW_WEIGHT : sqlName(name),
    ]),
  );
  const properties = carriedBy(load).map(({ name, type }) => ({
    ...{ name, type },
    sql:
      type === 'TIMESTAMPTZ'
        ? sqlName(` ${name}`)
        : `TRY_CAST(${own.get(foldedName(name)) ?? sqlName(storedSpare(name))} AS ${type})`,
  }));
  const rows = rowsWithSpares(kind, sparesOf(load), [{ month, path }], 'file_row_number');
  const timed = kind.zonedTimes?.addTo(rows, places, { first: month, last: month }) ?? rows;
  return { from: `FROM ${timed} WHERE ${HAS_BOTH_ENDS}`, properties };
}

function valuesOf(type: PropertyType, sql: string, month: string): string[] {
  if (type === 'TIMESTAMPTZ') return [`${sql}.utc::INTEGER`, `(${sql}.ahead // 15)::TINYINT`];
  if (type === 'DATE') return [`(${sql} - DATE '${month}-01')::INTEGER`];
  return [type === 'TIMESTAMP' ? `epoch(${sql})::BIGINT` : sql];
}

/**
 * The batches of a load that have no marker yet. The file never changes and the order is total, so a batch's number
 * means the same rows in every attempt and on every worker.
 */
export async function* missingBatches(
  load: Load,
  { path, spillFolder, places }: { path: string; spillFolder: string; places: readonly Place[] },
): AsyncGenerator<EdgeBatch> {
  if (load.batches.length === batchCount(load)) return;
  const { from, properties: all } = edgesOf(load, path, places);
  const properties = all.filter(
    ({ name }) => !(name in KINDS[load.kind].edgeProperties) || load.columns.includes(name),
  );
  const values = properties
    .flatMap(({ type, sql }) => valuesOf(type, sql, load.month).map((value) => ({ type, value })))
    .map((value, at) => ({ ...value, name: `v${at}` }));
  const database = await Database.open(spillFolder, { memoryLimit: MEMORY_LIMIT });
  try {
    await database.execute(`
      CREATE TABLE edges AS SELECT ${['origin', 'destination', ...values.map(({ value, name }) => `${value} AS ${name}`)].join(', ')}
      ${from} ORDER BY origin, destination, file_row_number`);
    const count = await database.count('edges');
    if (count !== load.edges) throw new Error(`${load.parquet} has ${count} edges, not ${load.edges}.`);
    const separator = await separatorFor(
      database,
      values.flatMap(({ type, name }) => (type === 'VARCHAR' ? name : [])),
    );
    const line = `concat(${values.map(({ name }) => name).join(`, ${sqlText(separator)}, `) || "''"})`;
    const committed = new Set(load.batches);
    for (let number = 0; number < batchCount(load); number++) {
      if (committed.has(number)) continue;
      const first = number * load.batchSize;
      const rows = Math.min(load.batchSize, load.edges - first);
      const found = await database.all<Record<'origin' | 'destination' | 'line', string>>(`
        SELECT origin, destination, string_agg(${line}, ${sqlText(separator)}) AS line
        FROM edges WHERE rowid >= ${first} AND rowid < ${first + rows}
        GROUP BY origin, destination ORDER BY origin, destination`);
      yield {
        number,
        rows,
        properties,
        separator,
        routes: found.map(({ origin, destination, line }) => [origin, destination, line]),
      };
    }
  } finally {
    database.close();
  }
}

async function separatorFor(database: Database, texts: string[]): Promise<string> {
  const hasBar = texts.map((name) => `contains(${sqlName(name)}, '|')`).join(' OR ') || 'false';
  return (await database.count(`edges WHERE ${hasBar}`)) === 0 ? '|' : `<${randomUUID()}>`;
}
