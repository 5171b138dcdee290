import { mkdir, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { sumOf } from '../../util/arithmetic.ts';
import { findEntry, moveEntryIn } from './cache-entries.ts';
import { hashFile, hashInThread, sha256Of } from './hashing.ts';

/** About sixty full months, with their summaries. */
const MOST_BYTES = 2 ** 30;
const MOST_ENTRIES = 500;

const LARGE_BYTES = 64 * 2 ** 20;

/** Some file systems keep times to two seconds, so a file that has just changed could change again and look the same. */
const SETTLED_MS = 2000;

/** What is kept of the files that were asked about: a folder for each reading, and a note of each file's hash. */
export class FileCache {
  constructor(
    private readonly root: string,
    private readonly limits = { bytes: MOST_BYTES, entries: MOST_ENTRIES },
  ) {}

  /** A file is hashed again unless it is the very same, and nothing has touched it since. `meanwhile` runs if that takes long. */
  async hashOf(
    path: string,
    meanwhile?: () => Promise<unknown>,
  ): Promise<{ size: number; sha256: string; isUnchanged: () => Promise<boolean> }> {
    const { stamp, size, changedAt } = await stampOf(path);
    const note = join(this.root, `${sha256Of(stamp)}.hash`);
    let sha256 = await readFile(note, 'utf8').catch(() => '');
    const isUnchanged = async (): Promise<boolean> => (await stampOf(path)).stamp === stamp;
    if (sha256.length !== 64) {
      const isSettled = Date.now() - changedAt > SETTLED_MS;
      const isLarge = size >= LARGE_BYTES;
      [{ sha256 }] = await Promise.all([(isLarge ? hashInThread : hashFile)(path), isLarge && meanwhile?.()]);
      if (isSettled) await this.prepare().then(() => writeFile(note, sha256));
    }
    return { size, sha256, isUnchanged };
  }

  /** An entry's folder, which now counts as used; or null. */
  find(key: string): Promise<string | null> {
    return findEntry(join(this.root, key));
  }

  /** Moves a finished folder in, unless another process was quicker. The entries unused for longest make room for it. */
  async add(key: string, finished: string): Promise<string> {
    const folder = join(this.root, key);
    await this.prepare();
    await moveEntryIn(finished, folder);
    await this.prune(key);
    return folder;
  }

  remove(key: string): Promise<void> {
    return rm(join(this.root, key), { recursive: true, force: true, maxRetries: 3 });
  }

  private async prepare(): Promise<void> {
    await mkdir(this.root, { recursive: true, mode: 0o700 });
  }

  /** Other processes remove entries too, and Windows removes none that is open. Neither is an error. */
  private async prune(kept: string): Promise<void> {
    const found = await Promise.allSettled((await readdir(this.root)).map((name) => this.describe(name)));
    const entries = found.flatMap((entry) => (entry.status === 'fulfilled' ? [entry.value] : []));
    let [bytes, count] = [sumOf(entries, (entry) => entry.bytes), entries.length];
    for (const entry of entries.sort((a, b) => a.usedAt - b.usedAt)) {
      if (bytes <= this.limits.bytes && count <= this.limits.entries) return;
      if (entry.name === kept) continue;
      await this.remove(entry.name).catch(() => undefined);
      [bytes, count] = [bytes - entry.bytes, count - 1];
    }
  }

  private async describe(name: string): Promise<{ name: string; bytes: number; usedAt: number }> {
    const path = join(this.root, name);
    const own = await stat(path);
    const files = own.isDirectory()
      ? await Promise.all((await readdir(path)).map((file) => stat(join(path, file))))
      : [];
    return { name, bytes: sumOf(files, ({ size }) => size), usedAt: own.mtimeMs };
  }
}

/** A program can set a file's time of modification back, but not its time of change. */
async function stampOf(path: string): Promise<{ stamp: string; size: number; changedAt: number }> {
  const { dev, ino, size, mtimeNs, ctimeNs, ctimeMs } = await stat(path, { bigint: true });
  return {
    stamp: [resolve(path), dev, ino, size, mtimeNs, ctimeNs].join(),
    size: Number(size),
    changedAt: Number(ctimeMs),
  };
}
