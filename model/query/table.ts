export type Cell = string | number | boolean | null;

/** One flat row of a result. A missing value is null. */
export type Row = Record<string, Cell>;

/** A result. Long listings stream their rows in chunks, and can be read once. */
export interface Table {
  columns: string[];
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
