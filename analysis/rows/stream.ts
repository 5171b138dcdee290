import type { Row } from '../../model/query/table.ts';

export const CHUNK_ROWS = 2048;

/** Rows that are made on demand, as the chunks of a streamed table. No chunk is longer than `limit`. */
// eslint-disable-next-line @typescript-eslint/require-await -- a table's stream is asynchronous whatever its source
export async function* streamRows(rows: Iterable<Row>, limit = CHUNK_ROWS): AsyncGenerator<Row[]> {
  let chunk: Row[] = [];
  for (const row of rows) {
    if (chunk.push(row) < Math.min(limit, CHUNK_ROWS)) continue;
    yield chunk;
    chunk = [];
  }
  if (chunk.length > 0) yield chunk;
}
