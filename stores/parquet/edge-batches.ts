import { randomUUID } from 'node:crypto';
import type { DuckDBConnection } from '@duckdb/node-api';
import { KINDS } from '../../model/kinds.ts';
import { batchCount, type Load } from '../../model/ledger/load.ts';
import { sqlFile, sqlName, sqlText } from '../../util/sql.ts';
import { openDuckDb } from './duckdb.ts';
import { HAS_BOTH_ENDS } from './place-codes.ts';

export interface EdgeBatch {
  number: number;
  rows: number;
  /** The properties that each line lists, in order. A date is its day of the month, and a time its seconds since 1970. */
  columns: string[];
  /** What stands between a line's values. It is in none of them, and a missing value is empty. */
  separator: string;
  /**
   * Grouped by route, so that Neo4j looks up each pair of nodes once. An edge is one line of text, which the driver
   * encodes in a fifth of the time of a list and which Neo4j takes apart as quickly.
   */
  routes: [origin: string, destination: string, lines: string[]][];
}

/**
 * The batches of a load that have no marker yet. The file never changes and the order is total, so a batch's number
 * means the same rows in every attempt and on every worker.
 */
export async function* missingBatches(load: Load, path: string, spillFolder: string): AsyncGenerator<EdgeBatch> {
  if (load.batches.length === batchCount(load)) return;
  const { edgeProperties } = KINDS[load.kind];
  const columns = Object.keys(edgeProperties).filter((name) => load.columns.includes(name));
  const values = columns.map((name) => {
    const type = edgeProperties[name];
    return type === 'DATE'
      ? `day(${sqlName(name)})`
      : type === 'TIMESTAMP'
        ? `epoch(${sqlName(name)})::BIGINT`
        : sqlName(name);
  });
  const edges = `FROM read_parquet(${sqlFile(path)}, file_row_number = true) WHERE ${HAS_BOTH_ENDS}`;
  const db = await openDuckDb(spillFolder);
  try {
    const texts = columns.filter((name) => edgeProperties[name] === 'VARCHAR');
    const separator = await separatorFor(db.connection, texts, edges);
    const counted = await db.connection.runAndReadAll(
      `SELECT origin, destination, count(*)::INTEGER ${edges} GROUP BY ALL ORDER BY origin, destination`,
    );
    const routes = (counted.getRows() as [string, string, number][]).values();
    const lines = await db.connection.stream(
      `SELECT concat(${values.join(`, ${sqlText(separator)}, `) || "''"}) ${edges} ORDER BY origin, destination, file_row_number`,
    );
    const committed = new Set(load.batches);
    let batch: EdgeBatch = { number: 0, rows: 0, columns, separator, routes: [] };
    let [origin, destination, left] = ['', '', 0];
    let group: string[] = [];
    for await (const chunk of lines) {
      const vector = chunk.getColumnVector(0);
      for (let index = 0; index < chunk.rowCount; index++) {
        if (left === 0 || batch.rows === 0) {
          if (left === 0) [origin, destination, left] = routes.next().value as [string, string, number];
          batch.routes.push([origin, destination, (group = [])]);
        }
        left--;
        if (!committed.has(batch.number)) group.push(vector.getItem(index) as string);
        if (++batch.rows < load.batchSize) continue;
        if (!committed.has(batch.number)) yield batch;
        batch = { ...batch, number: batch.number + 1, rows: 0, routes: [] };
      }
    }
    // DuckDB ends a stream that fails, such as on a full disk, as if it were complete.
    if (batch.number * load.batchSize + batch.rows !== load.edges)
      throw new Error(`Reading ${load.parquet} broke off.`);
    if (batch.rows > 0 && !committed.has(batch.number)) yield batch;
  } finally {
    db.close();
  }
}

async function separatorFor(connection: DuckDBConnection, texts: string[], edges: string): Promise<string> {
  const hasBar = texts.map((name) => `contains(${sqlName(name)}, '|')`).join(' OR ') || 'false';
  const found = await connection.runAndReadAll(`SELECT 1 ${edges} AND (${hasBar}) LIMIT 1`);
  return found.currentRowCount === 0 ? '|' : `<${randomUUID()}>`;
}
