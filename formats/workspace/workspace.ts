import { resolve } from 'node:path';
import { DEFAULT_LIMITS, type ReadLimits } from '../../model/records/reading.ts';
import { Database } from './database.ts';

/** What the steps of one reading share. */
export interface Workspace {
  limits: ReadLimits;
  signal: AbortSignal | undefined;
  database: Database;
  /** Whole sentences for the user. */
  warnings: string[];
  /** A new path in the scratch folder. Nothing from the input is ever part of it. */
  scratchFile: (extension: string) => string;
}

export function limitsOf(given: Partial<ReadLimits> = {}): ReadLimits {
  return {
    unpackedBytes: given.unpackedBytes ?? DEFAULT_LIMITS.unpackedBytes,
    lineBytes: given.lineBytes ?? DEFAULT_LIMITS.lineBytes,
    columns: given.columns ?? DEFAULT_LIMITS.columns,
    zipMembers: given.zipMembers ?? DEFAULT_LIMITS.zipMembers,
  };
}

export async function withWorkspace<T>(
  settings: { scratch: string; limits?: Partial<ReadLimits>; signal?: AbortSignal },
  work: (workspace: Workspace) => Promise<T>,
): Promise<T> {
  const { scratch, signal } = settings;
  let files = 0;
  const scratchFile = (extension: string): string => resolve(scratch, `${++files}.${extension}`);
  const database = await Database.open(scratchFile('spill'), signal);
  try {
    return await work({ limits: limitsOf(settings.limits), signal, database, warnings: [], scratchFile });
  } catch (error) {
    // A stream that was stopped looks like a damaged file to whoever was reading it.
    signal?.throwIfAborted();
    throw error;
  } finally {
    database.close();
  }
}
