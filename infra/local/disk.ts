import { readdirSync, statSync } from 'node:fs';
import { open, readdir, statfs } from 'node:fs/promises';
import { join } from 'node:path';
import { FlightgraphError } from '../../model/errors.ts';

export async function requireDiskSpace(folder: string, megabytes: number, purpose: string): Promise<void> {
  const { bavail, bsize } = await statfs(folder);
  const free = Math.floor((bavail * bsize) / 2 ** 20);
  if (free < megabytes) {
    throw new FlightgraphError(
      `${folder} has ${free} MB free, and ${purpose} needs ${megabytes} MB. Free some space, or set FLIGHTGRAPH_HOME to a folder on another disk.`,
      'set-up',
    );
  }
}

/** The size of all files below a folder that is changing meanwhile. */
export function bytesIn(folder: string): number {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    return names.reduce((bytes, name) => bytes + statSync(join(folder, name)).size, 0);
  } catch {
    return 0;
  }
}

/** Ends when all that is below the folder would survive a loss of power. */
export async function flushFolder(folder: string): Promise<void> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true }).catch(() => []);
  for (const entry of entries.filter((each) => each.isFile() || each.isDirectory())) {
    const file = await open(join(entry.parentPath, entry.name));
    await file.sync().finally(() => file.close());
  }
}
