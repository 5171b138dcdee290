import { readFile, stat, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { CacheFolder } from './cache-folder.ts';
import { hashFile, hashInThread, sha256Of } from './hashing.ts';

const LARGE_BYTES = 64 * 2 ** 20;

/** Some file systems keep times to two seconds, so a file that has just changed could change again and look the same. */
const SETTLED_MS = 2000;

/** A file is hashed again unless it is the very same, and nothing has touched it since. `meanwhile` runs if that takes long. */
export async function notedHash(
  notes: CacheFolder,
  path: string,
  meanwhile?: () => Promise<unknown>,
): Promise<{ size: number; sha256: string; isUnchanged: () => Promise<boolean> }> {
  const { stamp, size, changedAt } = await stampOf(path);
  const isUnchanged = async (): Promise<boolean> => (await stampOf(path)).stamp === stamp;
  const note = await notes.find(stamp);
  if (note !== null) return { size, sha256: await readFile(note, 'utf8'), isUnchanged };
  const [isSettled, isLarge] = [Date.now() - changedAt > SETTLED_MS, size >= LARGE_BYTES];
  const [{ sha256 }] = await Promise.all([(isLarge ? hashInThread : hashFile)(path), isLarge && meanwhile?.()]);
  if (isSettled) await notes.add(stamp, (file) => writeFile(file, sha256));
  return { size, sha256, isUnchanged };
}

/** A program can set a file's time of modification back, but not its time of change. */
async function stampOf(path: string): Promise<{ stamp: string; size: number; changedAt: number }> {
  const { dev, ino, size, mtimeNs, ctimeNs, ctimeMs } = await stat(path, { bigint: true });
  return {
    stamp: sha256Of([resolve(path), dev, ino, size, mtimeNs, ctimeNs].join()),
    size: Number(size),
    changedAt: Number(ctimeMs),
  };
}
