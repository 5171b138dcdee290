import { statfs } from 'node:fs/promises';
import { FlightgraphError } from '../../model/errors.ts';

export async function requireDiskSpace(folder: string, megabytes: number, purpose: string): Promise<void> {
  const { bavail, bsize } = await statfs(folder);
  const free = Math.floor((bavail * bsize) / 2 ** 20);
  if (free < megabytes) {
    throw new FlightgraphError(
      `${folder} has ${free} MB free, and ${purpose} needs ${megabytes} MB. Free some space, or set FLIGHTGRAPH_HOME to a folder on another disk.`,
    );
  }
}
