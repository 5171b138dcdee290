// What the cache keeps of one reading. Only the build that wrote an entry looks for it, so its layout may change freely.
import { readFile, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Place, Route } from '../../model/network/network.ts';
import type { StoredReference } from '../../model/network/reference.ts';
import type { MonthManifest } from '../../model/records/delivery.ts';
import type { ReadingReport } from '../../model/records/reading.ts';

const DESCRIPTION = 'entry.json';
export const REJECTS_FILE = 'rejects.csv';

export interface EntryMonth {
  /** The key of its Parquet file is a name in the entry's folder. */
  manifest: Omit<MonthManifest, 'report'>;
  /** Null where the Parquet file gives them sooner. */
  routes: Route[] | null;
}

export interface Entry {
  report: ReadingReport;
  months: EntryMonth[];
  places: Place[];
  reference: StoredReference;
  /** What was said of the reference lists. */
  notices: string[];
}

export function writeEntry(folder: string, entry: Entry): Promise<void> {
  return writeFile(join(folder, DESCRIPTION), JSON.stringify(entry));
}

/** Null if a file of the entry is missing or cut short, as after a crash. */
export async function readEntry(folder: string): Promise<Entry | null> {
  try {
    const entry = JSON.parse(await readFile(join(folder, DESCRIPTION), 'utf8')) as Entry;
    for (const { parquet, rejects } of entry.months.map(({ manifest }) => manifest)) {
      for (const { key, size } of rejects ? [parquet, rejects] : [parquet]) {
        if ((await stat(join(folder, key))).size !== size) return null;
      }
    }
    return entry;
  } catch {
    return null;
  }
}
