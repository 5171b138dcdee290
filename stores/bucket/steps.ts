import { noSteps, type Steps, stepsSchema } from '../../model/records/steps.ts';
import { sha256Of } from '../disk/hashing.ts';
import type { Bucket } from './bucket.ts';
import { findDocument, updateDocument } from './documents.ts';
import { keys } from './keys.ts';

export async function readSteps(bucket: Bucket, dataset: string): Promise<Steps> {
  return (await findDocument(bucket, keys.steps(dataset), stepsSchema)) ?? noSteps();
}

export function updateSteps<Result>(
  bucket: Bucket,
  dataset: string,
  change: (steps: Steps) => Result,
): Promise<Result> {
  return updateDocument(bucket, keys.steps(dataset), stepsSchema, noSteps, change);
}

export function digestOfChecks(checks: Steps['checks']): string | undefined {
  return checks.length > 0 ? sha256Of(JSON.stringify(checks)).slice(0, 16) : undefined;
}
