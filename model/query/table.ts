import type { ResultColumns } from './columns.ts';

export type Cell = string | number | boolean | null;

/** One flat row of a result. A missing value is null. */
export type Row = Record<string, Cell>;

/** A result. Long listings stream their rows in chunks, and can be read once. */
export interface Table {
  columns: string[];
  /** What is known of the columns. `describeColumns` guesses the rest. */
  declared?: ResultColumns;
  /** Set for the result of a statement: each column's SQL type. */
  types?: Record<string, string>;
  rows: Row[] | AsyncIterable<Row[]>;
  /** How many rows a streamed listing has, where that is cheap to know. */
  count?: () => Promise<number>;
  /** Sentences that a reader needs beside the rows. They go to standard error and into the archive's manifest. */
  notes?: string[];
}

export async function* chunksOf(table: Table): AsyncGenerator<Row[]> {
  if (Array.isArray(table.rows)) yield table.rows;
  else yield* table.rows;
}

export async function allRows(table: Table): Promise<Row[]> {
  const chunks: Row[][] = [];
  for await (const chunk of chunksOf(table)) chunks.push(chunk);
  return chunks.flat();
}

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
