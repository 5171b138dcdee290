import { randomUUID } from 'node:crypto';
import { Database } from '../../duckdb/database.ts';
import { KINDS } from '../../model/kinds.ts';
import { batchCount, type Load } from '../../model/ledger/load.ts';
import { storedRows } from '../../model/records/clean-files.ts';
import { sqlName, sqlText } from '../../util/sql.ts';
import { HAS_BOTH_ENDS } from './place-codes.ts';

/** A month's sorted edges about fill this, and more are spilled. */
const MEMORY_LIMIT = '160MB';

export interface EdgeBatch {
  number: number;
  rows: number;
  /** The properties of each edge, in order. A date is its day of the month, and a time its seconds since 1970. */
  columns: string[];
  /** What stands between two values. It is in none of them, and a missing value is empty. */
  separator: string;
  /**
   * Grouped by route, so that Neo4j looks up each pair of nodes once. The values of a route's edges are one text, which
   * costs the driver next to nothing to encode, and which Neo4j takes apart as quickly as it decodes a list.
   */
  routes: [origin: string, destination: string, values: string][];
}

/**
 * The batches of a load that have no marker yet. The file never changes and the order is total, so a batch's number
 * means the same rows in every attempt and on every worker.
 */
export async function* missingBatches(load: Load, path: string, spillFolder: string): AsyncGenerator<EdgeBatch> {
  if (load.batches.length === batchCount(load)) return;
  const kind = KINDS[load.kind];
  const { edgeProperties } = kind;
  const columns = Object.keys(edgeProperties).filter((name) => load.columns.includes(name));
  const values = columns.map((name) => {
    const type = edgeProperties[name];
    return type === 'DATE'
      ? `day(${sqlName(name)})`
      : type === 'TIMESTAMP'
        ? `epoch(${sqlName(name)})::BIGINT`
        : sqlName(name);
  });
  const database = await Database.open(spillFolder, { memoryLimit: MEMORY_LIMIT });
  try {
    await database.execute(`
      CREATE TABLE edges AS SELECT ${['origin', 'destination', ...columns.map(sqlName)].join(', ')}
      FROM ${storedRows(kind, [path], 'file_row_number')} WHERE ${HAS_BOTH_ENDS}
      ORDER BY origin, destination, file_row_number`);
    const count = await database.count('edges');
    if (count !== load.edges) throw new Error(`${load.parquet} has ${count} edges, not ${load.edges}.`);
    const texts = columns.filter((name) => edgeProperties[name] === 'VARCHAR');
    const separator = await separatorFor(database, texts);
    const line = `concat(${values.join(`, ${sqlText(separator)}, `) || "''"})`;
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
        columns,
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
