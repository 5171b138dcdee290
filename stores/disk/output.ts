import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { withDatabase } from '../../duckdb/database.ts';
import { FlightgraphError, messageOf } from '../../model/errors.ts';
import type { TypedTable, ValueType } from '../../model/network/exported.ts';
import { sqlText } from '../../util/sql.ts';

/** Writes a file where the user asked for it. */
export function writeOutput(path: string, text: string | Iterable<string>): Promise<void> {
  return makeOutput(path, () => writeFile(path, text));
}

/** The same for a file that `write` makes by itself. */
export async function makeOutput<T>(path: string, write: () => Promise<T>): Promise<T> {
  try {
    await mkdir(dirname(path), { recursive: true });
    return await write();
  } catch (error) {
    throw new FlightgraphError(
      `${path} cannot be written (${messageOf(error)}). Name another place with --out.`,
      'cannot-write',
      { path },
    );
  }
}

const SQL_TYPES: Record<ValueType, string> = { text: 'VARCHAR', whole: 'BIGINT', number: 'DOUBLE', boolean: 'BOOLEAN' };

export function writeParquetTable(path: string, { columns, rows }: TypedTable): Promise<void> {
  return withDatabase(`${path}.spill`, async (database) => {
    const types = Object.fromEntries(columns.map(({ name, type }) => [name, SQL_TYPES[type]]));
    await database.createTable('exported', types, rows);
    await database.execute(`COPY exported TO ${sqlText(path)} (FORMAT parquet)`);
  });
}
