import { availableParallelism } from 'node:os';
import type { DuckDBConnection } from '@duckdb/node-api';
import { duckdbSettings } from '../../util/sql.ts';

/** An in-memory DuckDB of the caller's own. The caller closes it. */
export async function openDuckDb(
  spillFolder: string,
  memoryLimit?: string,
): Promise<{ connection: DuckDBConnection; close(): void }> {
  const { DuckDBInstance } = await import('@duckdb/node-api');
  const instance = await DuckDBInstance.create(
    ':memory:',
    duckdbSettings(spillFolder, availableParallelism(), memoryLimit),
  );
  const connection = await instance.connect();
  return {
    connection,
    close() {
      connection.closeSync();
      instance.closeSync();
    },
  };
}
