import { KINDS } from '../model/kinds.ts';
import { batchCount, type Load } from '../model/load.ts';
import { sqlFile, sqlName } from '../model/sql.ts';
import { openDuckDb } from './duckdb.ts';
import { HAS_BOTH_ENDS } from './parquet-nodes.ts';

export interface EdgeBatch {
  number: number;
  rows: number;
  /** The properties that each row lists, in order. A date is its day of the month, and a time its seconds since 1970. */
  columns: string[];
  /** Rows are grouped by route, so that Neo4j looks up each pair of nodes once. */
  routes: [origin: string, destination: string, rows: unknown[][]][];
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
    return `${type === 'DATE' ? 'day' : type === 'TIMESTAMP' ? 'epoch' : ''}(${sqlName(name)})`;
  });
  const db = await openDuckDb(spillFolder);
  try {
    // A row crosses as one JSON text, which V8 parses several times faster than the bindings convert its values.
    const result = await db.connection.stream(
      `SELECT json_array(${['origin', 'destination', ...values].join(', ')})::VARCHAR
       FROM read_parquet(${sqlFile(path)}, file_row_number = true) WHERE ${HAS_BOTH_ENDS}
       ORDER BY origin, destination, file_row_number`,
    );
    const committed = new Set(load.batches);
    let batch: EdgeBatch = { number: 0, rows: 0, columns, routes: [] };
    for await (const chunk of result) {
      for (const text of chunk.getColumnValues(0)) {
        if (!committed.has(batch.number)) {
          const [origin, destination, ...row] = JSON.parse(text as string) as [string, string, ...unknown[]];
          const route = batch.routes.at(-1);
          if (route?.[0] === origin && route[1] === destination) route[2].push(row);
          else batch.routes.push([origin, destination, [row]]);
        }
        if (++batch.rows < load.batchSize) continue;
        if (!committed.has(batch.number)) yield batch;
        batch = { number: batch.number + 1, rows: 0, columns, routes: [] };
      }
    }
    if (batch.routes.length > 0) yield batch;
  } finally {
    db.close();
  }
}
