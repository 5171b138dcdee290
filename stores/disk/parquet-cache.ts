import { randomUUID } from 'node:crypto';
import { mkdir, readdir, rename, rm, stat, utimes } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { FlightgraphError } from '../../model/errors.ts';
import type { Bucket } from '../bucket/bucket.ts';
import { hashInKey } from '../bucket/keys.ts';

const UNUSED_FOR_MS = 7 * 86_400_000;

/** Local copies of clean Parquet files. A file's name is its hash, so a copy is never out of date. */
export class ParquetCache {
  private pruned = 0;

  constructor(
    private readonly bucket: Bucket,
    private readonly folder: string,
  ) {}

  async path(key: string, signal?: AbortSignal): Promise<string> {
    const path = join(this.folder, basename(key));
    const now = new Date();
    if (
      await utimes(path, now, now).then(
        () => true,
        () => false,
      )
    )
      return path;

    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    await this.prune();
    const partial = `${path}.${randomUUID()}`;
    try {
      const saved = await this.bucket.download(key, partial, { signal });
      if (saved?.sha256 !== hashInKey(key)) {
        const fault = saved ? 'does not match its hash' : 'is missing';
        throw new FlightgraphError(
          `${this.bucket.url(key)} ${fault}. Restore it from a backup, or deliver the month again.`,
        );
      }
      await rename(partial, path);
    } finally {
      await rm(partial, { force: true });
    }
    return path;
  }

  private async prune(): Promise<void> {
    if (Date.now() - this.pruned < 3_600_000) return;
    this.pruned = Date.now();
    for (const name of await readdir(this.folder)) {
      const used = await stat(join(this.folder, name)).then(
        ({ mtimeMs }) => mtimeMs,
        () => Infinity,
      );
      if (Date.now() - used > UNUSED_FOR_MS) await rm(join(this.folder, name), { force: true });
    }
  }
}
