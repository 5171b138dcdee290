import { join } from 'node:path';
import type { Connections } from '../model/connections.ts';
import { Bucket } from './bucket/bucket.ts';
import { ParquetCache } from './disk/parquet-cache.ts';
import { Graph } from './graph/graph.ts';
import { Scratch } from './disk/scratch.ts';

/** All that another process needs to open the same stores. */
export interface StoresConfig extends Pick<Connections, 'neo4j' | 's3'> {
  home: string;
}

export interface Stores {
  config: StoresConfig;
  bucket: Bucket;
  graph: Graph;
  parquet: ParquetCache;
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
  return {
    config,
    bucket,
    graph,
    parquet: new ParquetCache(bucket, join(config.home, 'cache')),
    scratch: scratchOf(config.home),
    async close() {
      bucket.close();
      await graph.close();
    },
  };
}
