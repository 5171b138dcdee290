import type * as DuckDB from '@duckdb/node-api';
import type { Cell } from '../model/query/table.ts';

/** A list, a struct or a map becomes JSON text. A date, and a number that JSON cannot hold, becomes the text that SQL gives it. */
export function cellOf(duckdb: typeof DuckDB, given: DuckDB.DuckDBValue): Cell {
  const plain = (value: DuckDB.DuckDBValue): unknown => {
    if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
    if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
    if (value === null || typeof value !== 'object') return value;
    if (value instanceof duckdb.DuckDBDecimalValue) return value.toDouble();
    // Its own text would be in the machine's time zone.
    if (value instanceof duckdb.DuckDBTimestampTZValue && value.isFinite)
      return `${duckdb.timestampValue(value.micros).toString()}+00`;
    if (value instanceof duckdb.DuckDBListValue || value instanceof duckdb.DuckDBArrayValue)
      return value.items.map(plain);
    if (value instanceof duckdb.DuckDBStructValue)
      return Object.fromEntries(Object.entries(value.entries).map(([name, item]) => [name, plain(item)]));
    if (value instanceof duckdb.DuckDBMapValue)
      return Object.fromEntries(value.entries.map((entry) => [String(entry.key), plain(entry.value)]));
    return value.toString();
  };
  const flat = plain(given);
  return flat !== null && typeof flat === 'object' ? JSON.stringify(flat) : (flat as Cell);
}
