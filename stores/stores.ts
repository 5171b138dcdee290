import { join } from 'node:path';
import type { Connections } from '../model/connections.ts';
import { Bucket } from './bucket/bucket.ts';
import { CacheFolder } from './disk/cache-folder.ts';
import { ParquetCache } from './disk/parquet-cache.ts';
import { Scratch } from './disk/scratch.ts';
import { Summaries } from './disk/summaries.ts';
import { Graph } from './graph/graph.ts';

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
export function openStores(config: StoresConfig): Stores {
  const bucket = new Bucket(config.s3);
  const graph = new Graph(config.neo4j);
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
