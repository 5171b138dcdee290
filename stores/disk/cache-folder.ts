import { randomUUID } from 'node:crypto';
import { mkdir, open, readdir, rename, rm, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { sumOf } from '../../util/arithmetic.ts';
import { isIntact, SEAL, seal } from './seals.ts';

export interface CacheLimits {
  bytes: number;
  entries: number;
  /** Another process may still be reading an entry that it asked for earlier, so none goes sooner after its last use. */
  keptForDays: number;
}

/** About ten years of full months with their summaries. */
const OF_MONTHS: CacheLimits = { bytes: 2 * 2 ** 30, entries: Infinity, keptForDays: 7 };
const DAY_MS = 86_400_000;
const PRUNE_EVERY_MS = 3_600_000;

/** Files or folders that can be made again, and whose names stand for their contents. Several processes may share them. */
export class CacheFolder {
  private pruned = 0;

  constructor(
    private readonly folder: string,
    private readonly limits = OF_MONTHS,
  ) {}

  /** The path of a file, which now counts as used. Null if it is missing or damaged. */
  async find(name: string): Promise<string | null> {
    const path = join(this.folder, name);
    return (await isIntact(path)) && (await touch(path + SEAL)) ? path : null;
  }

  /** The same for a folder, whose files the caller has to check. */
  async findFolder(name: string): Promise<string | null> {
    const path = join(this.folder, name);
    return (await touch(path)) ? path : null;
  }

  /** A file gets its name only when `write` has ended and the disk has it, so no reader ever finds half of one. */
  async add(name: string, write: (path: string) => Promise<unknown>): Promise<string> {
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    const partial = join(this.folder, `${name}.${randomUUID()}`);
    try {
      await write(partial);
      const file = await open(partial, 'r+');
      await file.datasync().finally(() => file.close());
      const path = await this.moveIn(name, partial);
      await seal(path);
      return path;
    } finally {
      await rm(partial, { force: true });
    }
  }

  /** Makes an entry of a finished file or folder. The entries that have been unused for longest make room for it. */
  async moveIn(name: string, finished: string): Promise<string> {
    const path = join(this.folder, name);
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    // A folder cannot be replaced, nor on Windows a file that is open. Then another process has made the same entry.
    await rename(finished, path).catch(async (error: unknown) => {
      if ((await this.findFolder(name)) === null) throw error;
    });
    await this.prune();
    return path;
  }

  async remove(name: string): Promise<void> {
    for (const each of [name + SEAL, name])
      await rm(join(this.folder, each), { recursive: true, force: true, maxRetries: 3 });
  }

  /** Other processes remove entries too, and Windows removes none that is open. Neither is an error. */
  private async prune(): Promise<void> {
    if (Date.now() - this.pruned < PRUNE_EVERY_MS) return;
    this.pruned = Date.now();
    const names = (await readdir(this.folder)).filter((name) => !name.endsWith(SEAL));
    const found = await Promise.allSettled(names.map((name) => this.describe(name)));
    const entries = found.flatMap((entry) => (entry.status === 'fulfilled' ? [entry.value] : []));
    let [bytes, count] = [sumOf(entries, (entry) => entry.bytes), entries.length];
    for (const entry of entries.sort((a, b) => a.usedAt - b.usedAt)) {
      const fits = bytes <= this.limits.bytes && count <= this.limits.entries;
      if (fits || Date.now() - entry.usedAt < this.limits.keptForDays * DAY_MS) return;
      await this.remove(entry.name).catch(() => undefined);
      [bytes, count] = [bytes - entry.bytes, count - 1];
    }
  }

  private async describe(name: string): Promise<{ name: string; bytes: number; usedAt: number }> {
    const path = join(this.folder, name);
    const own = await stat(path);
    const files = own.isDirectory()
      ? await Promise.all((await readdir(path)).map((file) => stat(join(path, file))))
      : [own];
    const { mtimeMs } = await stat(path + SEAL).catch(() => own);
    return { name, bytes: sumOf(files, ({ size }) => size), usedAt: Math.max(own.mtimeMs, mtimeMs) };
  }
}

function touch(path: string): Promise<boolean> {
  const now = new Date();
  return utimes(path, now, now).then(
    () => true,
    () => false,
  );
}
