import { basename } from 'node:path';
import { FlightgraphError } from '../../model/errors.ts';
import type { Bucket } from '../bucket/bucket.ts';
import { hashInKey } from '../bucket/keys.ts';
import type { CacheFolder } from './cache-folder.ts';

/** Local copies of clean Parquet files. A file's name is its hash, so a copy is never out of date. */
export class ParquetCache {
  constructor(
    private readonly bucket: Bucket,
    private readonly folder: CacheFolder,
  ) {}

  async path(key: string, signal?: AbortSignal): Promise<string> {
    const name = basename(key);
    return (await this.folder.find(name)) ?? this.folder.add(name, (path) => this.download(key, path, signal));
  }

  private async download(key: string, path: string, signal: AbortSignal | undefined): Promise<void> {
    const saved = await this.bucket.download(key, path, { signal });
    if (saved?.sha256 === hashInKey(key)) return;
    const fault = saved ? 'does not match its hash' : 'is missing';
    throw new FlightgraphError(
      `${this.bucket.url(key)} ${fault}. Restore it from a backup, or deliver the month again.`,
    );
  }
}
