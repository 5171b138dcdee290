import type { Client } from '@temporalio/client';
import type { Checked } from '../../model/verification/finding.ts';
import type { Progress } from '../../model/workflow/progress.ts';
import type { Bucket } from '../../stores/bucket/bucket.ts';
import type { Scratch } from '../../stores/disk/scratch.ts';
import type { Graph } from '../../stores/graph/graph.ts';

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

/** What can be wrong with an object. For `verify` each is a finding, and no error. */
export type Fault = 'is missing' | 'has changed' | 'may not be read';

/** Reads all of an object's bytes. What the store says of them is not trusted. */
export async function faultOf(context: BucketContext, key: string, sha256: string | undefined): Promise<Fault | null> {
  const found = await context.bucket.hash(key);
  if (found === null) return 'is missing';
  if (found === 'denied') return 'may not be read';
  context.checked.files++;
  return sha256 === undefined || found.sha256 === sha256 ? null : 'has changed';
}
