import { randomUUID } from 'node:crypto';
import { mkdir, open, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { sumOf } from '../../util/arithmetic.ts';
import { findEntry, moveEntryIn } from './cache-entries.ts';

/** About ten years of full months with their summaries. */
const MOST_BYTES = 2 * 2 ** 30;
/** Another process may be reading a file that it asked for long ago, so no file goes sooner than this. */
const UNUSED_FOR_MS = 7 * 86_400_000;
const PRUNE_EVERY_MS = 3_600_000;

/** Files that can be made again, and whose names stand for their contents. Several processes may share the folder. */
export class CacheFolder {
  private pruned = 0;

  constructor(
    private readonly folder: string,
    private readonly mostBytes = MOST_BYTES,
  ) {}

  /** The path of a file, which now counts as used; or null. */
  find(name: string): Promise<string | null> {
    return findEntry(join(this.folder, name));
  }

  /** The file gets its name only when `write` has ended and the disk has it, so no reader ever finds half of one. */
  async add(name: string, write: (path: string) => Promise<unknown>): Promise<string> {
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    await this.prune();
    const path = join(this.folder, name);
    const partial = `${path}.${randomUUID()}`;
    try {
      await write(partial);
      const file = await open(partial, 'r+');
      await file.datasync().finally(() => file.close());
      await moveEntryIn(partial, path);
    } finally {
      await rm(partial, { force: true });
    }
    return path;
  }

  private async prune(): Promise<void> {
    if (Date.now() - this.pruned < PRUNE_EVERY_MS) return;
    this.pruned = Date.now();
    const paths = (await readdir(this.folder)).map((name) => join(this.folder, name));
    const found = await Promise.allSettled(paths.map(async (path) => ({ path, stats: await stat(path) })));
    const files = found.flatMap((file) => (file.status === 'fulfilled' ? [file.value] : []));
    let bytes = sumOf(files, ({ stats }) => stats.size);
    for (const { path, stats } of files.sort((a, b) => a.stats.mtimeMs - b.stats.mtimeMs)) {
      if (bytes <= this.mostBytes || Date.now() - stats.mtimeMs < UNUSED_FOR_MS) return;
      await rm(path, { force: true });
      bytes -= stats.size;
    }
  }
}
