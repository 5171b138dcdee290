import { basename, join } from 'node:path';
import type { Connections } from '../model/connections.ts';
import { FlightgraphError } from '../model/errors.ts';
import { Bucket } from './bucket/bucket.ts';
import { hashInKey } from './bucket/keys.ts';
import { CacheFolder } from './disk/cache-folder.ts';
import { Scratch } from './disk/scratch.ts';
import { Summaries } from './disk/summaries.ts';
import { Graph } from './graph/graph.ts';
import type { Month } from '../model/calendar/month.ts';
import { readMonthManifest } from './bucket/clean.ts';
import { guardedBy, type WriteGuard } from './write-guard.ts';

/** All that another process needs to open the same stores. */
export interface StoresConfig extends Pick<Connections, 'neo4j' | 's3'> {
  home: string;
}

export interface Stores {
  config: StoresConfig;
  bucket: Bucket;
  graph: Graph;
  parquet: ParquetCache;
  summaries: Summaries;
  scratch: Scratch;
  close(): Promise<void>;
}

export function scratchOf(home: string): Scratch {
  return new Scratch(join(home, 'scratch'));
}

/** Connects to nothing until a store is used. */
export function openStores(config: StoresConfig, guard: WriteGuard): Stores {
  const bucket = new Bucket(config.s3, guard);
  const graph = new Graph(config.neo4j, guard);
  const cache = new CacheFolder(join(config.home, 'cache'));
  return {
    config,
    bucket,
    graph,
    parquet: new ParquetCache(bucket, cache),
    summaries: new Summaries(cache),
    scratch: scratchOf(config.home),
    async close() {
      bucket.close();
      await graph.close();
    },
  };
}

/** A worker's stores, as one attempt at a stage may use them. */
export function storesGuardedBy(stores: Stores, guard: WriteGuard): Stores {
  return { ...stores, bucket: guardedBy(stores.bucket, guard), graph: guardedBy(stores.graph, guard) };
}

/** The local path of one month of a reading. */
export async function cleanFile(
  { bucket, parquet }: Stores,
  { dataset, month, reading }: { dataset: string; month: Month; reading: string },
  signal?: AbortSignal,
): Promise<string> {
  return parquet.path((await readMonthManifest(bucket, dataset, month, reading)).parquet.key, signal);
}

/** Local copies of clean Parquet files. A file's name is its hash, so a copy is never out of date. */
class ParquetCache {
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
      'damaged',
      { location: this.bucket.url(key) },
    );
  }
}
