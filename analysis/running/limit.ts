import { UsageError } from '../../model/errors.ts';
import type { Row, Table } from '../../model/query/table.ts';

export function checkLimit(limit: number | undefined): void {
  if (limit !== undefined && !(Number.isSafeInteger(limit) && limit >= 0)) {
    throw new UsageError(`--limit cannot be "${limit}". Give a whole number of at least 0.`);
  }
}

export function limited(table: Table, limit: number): Table {
  const { rows, count } = table;
  if (Array.isArray(rows)) return { ...table, rows: rows.slice(0, limit) };
  return {
    ...table,
    rows: firstRows(rows, limit),
    ...(count && { count: async () => Math.min(await count(), limit) }),
  };
}

/** Leaving the loop ends the source too, so nothing past the limit is computed. */
async function* firstRows(chunks: AsyncIterable<Row[]>, limit: number): AsyncGenerator<Row[]> {
  let left = limit;
  if (left === 0) return;
  for await (const chunk of chunks) {
    yield chunk.slice(0, left);
    left -= chunk.length;
    if (left <= 0) return;
  }
}
