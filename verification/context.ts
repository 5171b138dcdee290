import type { Client } from '@temporalio/client';
import type { Progress } from '../model/exchange/progress.ts';
import type { Checked } from '../model/verification/finding.ts';
import type { Bucket } from '../stores/bucket/bucket.ts';
import type { Scratch } from '../stores/disk/scratch.ts';
import type { Graph } from '../stores/graph/graph.ts';

/** The services that answer. The checks that need one of the others are left out. */
export interface Reachable {
  bucket?: Bucket;
  graph?: Graph;
  temporal?: Client;
}

export interface Context extends Reachable {
  dataset: string;
  scratch: Scratch;
  /** Each check adds what it has read. */
  checked: Checked;
  onProgress: (progress: Progress) => void;
}

export type BucketContext = Context & { bucket: Bucket };
