import { resolve } from 'node:path';
import { Database } from '../duckdb/database.ts';
import { limitsOf, type ReadLimits, type ReadOptions } from '../model/records/reading-flags.ts';

/** What the steps of one reading share. */
export interface Workspace {
  limits: ReadLimits;
  /** What `--encoding` and `--sheet` say. */
  encoding: string | undefined;
  sheet: string | undefined;
  skipsSpares: boolean;
  signal: AbortSignal | undefined;
  database: Database;
  /** Whole sentences for the user. */
  warnings: string[];
  /** A new path in the scratch folder. Nothing from the input is ever part of it. */
  scratchFile: (extension: string) => string;
}

export async function withWorkspace<T>(
  settings: Pick<ReadOptions, 'limits' | 'encoding' | 'sheet'> & {
    scratch: string;
    skipsSpares?: boolean;
    signal?: AbortSignal;
  },
  work: (workspace: Workspace) => Promise<T>,
): Promise<T> {
  const { scratch, encoding, sheet, skipsSpares = false, signal } = settings;
  let files = 0;
  const scratchFile = (extension: string): string => resolve(scratch, `${++files}.${extension}`);
  const database = await Database.open(scratchFile('spill'), { signal });
  try {
    // DuckDB would turn a long IN list into a join, after which it no longer keeps rows in their order.
    await database.execute("SET disabled_optimizers = 'in_clause'");
    return await work({
      limits: limitsOf(settings.limits),
      encoding,
      sheet,
      skipsSpares,
      signal,
      database,
      warnings: [],
      scratchFile,
    });
  } catch (error) {
    // A stream that was stopped looks like a damaged file to whoever was reading it.
    signal?.throwIfAborted();
    throw error;
  } finally {
    database.close();
  }
}
