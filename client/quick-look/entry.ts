// What the cache keeps of one reading. Only the build that wrote an entry looks for it, so its layout may change freely.
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Place, Route } from '../../model/network/network.ts';
import type { StoredReference } from '../../model/network/reference.ts';
import type { MonthManifest } from '../../model/records/delivery.ts';
import type { ReadingReport } from '../../model/records/reading.ts';
import { isIntact, seal } from '../../stores/disk/seals.ts';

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

export async function writeEntry(folder: string, entry: Entry): Promise<void> {
  await writeFile(join(folder, DESCRIPTION), JSON.stringify(entry));
  for (const name of [DESCRIPTION, ...filesOf(entry)]) await seal(join(folder, name));
}

/** Null if a file of the entry is missing or damaged. */
export async function readEntry(folder: string): Promise<Entry | null> {
  if (!(await isIntact(join(folder, DESCRIPTION)))) return null;
  const entry = JSON.parse(await readFile(join(folder, DESCRIPTION), 'utf8')) as Entry;
  for (const name of filesOf(entry)) if (!(await isIntact(join(folder, name)))) return null;
  return entry;
}

function filesOf({ months }: Entry): Set<string> {
  return new Set(months.flatMap(({ manifest: { parquet, rejects } }) => [parquet.key, rejects?.key ?? []].flat()));
}
