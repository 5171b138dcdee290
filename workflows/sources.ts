// The work on sources. It runs on a worker, which has the credentials, so no secret is in a request.
import { isCancellation } from '@temporalio/workflow';
import type { Copied } from '../activities/sources.ts';
import { failedRow, type NewInSource, type Outcome, wasOnlyRead } from '../model/workflow/outcome.ts';
import { COPY_STAGE, LOAD_MONTHS_STAGE, subjectOf } from '../model/workflow/progress.ts';
import {
  type BackfillRequest,
  copyRequest,
  type CopyRequest,
  sourceBackfillRequest,
  type SourceBackfillRequest,
} from '../model/workflow/requests.ts';
import { activities } from './activities.ts';
import { readPieces } from './append.ts';
import { checkRequest } from './failures.ts';
import { runDeliveryWorkflow } from './deliver.ts';
import { Job, needsOperator, type Resumable, runJob } from './job.ts';

/** What `ingest` and `upload` start for S3 addresses: copies the objects into raw/, and has them read. */
export async function copyAndDeliver(request: CopyRequest): Promise<Outcome> {
  checkRequest(copyRequest, request);
  const { dataset, delivery, addresses, flags, retryForMs, waitForMs } = request;
  const scope = { dataset, retryForMs, waitForMs, load: flags.load };
  const subject = subjectOf(addresses.map((name) => ({ name })));
  return runJob(request, { readsDeliveries: true }, async (job) => {
    job.show({ subject, stage: COPY_STAGE });
    const work = { kind: 'copy' as const, subject: addresses.join(' '), again: request };
    const deliveries = await copying(job, work, activities(COPY_STAGE).copyDeliveries(request));
    if (!Array.isArray(deliveries)) return deliveries;
    if (deliveries.length > 1) return readPieces(job, { ...scope, deliveries });
    job.show({ stage: LOAD_MONTHS_STAGE });
    const outcome = await runDeliveryWorkflow({ ...scope, delivery });
    return flags.load && wasOnlyRead(outcome) ? runDeliveryWorkflow({ ...scope, delivery }) : outcome;
  });
}

/** What `backfill --dry-run` starts for a source. */
export async function listSource(request: SourceBackfillRequest): Promise<NewInSource> {
  checkRequest(sourceBackfillRequest, request);
  return runJob(request, {}, (job) => {
    job.show({ subject: request.source, stage: 'list' });
    return activities('list').listNew(request);
  });
}

/** One page of a backfill's source. A source that fails is a row, and what is in raw/ is read and loaded all the same. */
export function copyFromSource(job: Job, request: SourceBackfillRequest, again: BackfillRequest): Promise<Copied> {
  const { source, readSoFar } = request;
  job.show({ subject: source, stage: COPY_STAGE });
  const work = { kind: 'source' as const, subject: source, again };
  return copying(
    job,
    work,
    activities(`copy from ${source}`).copyNew(request),
    ({ months }) => [...(readSoFar?.failures ?? []), ...months].find(({ stage }) => stage === COPY_STAGE)?.error,
  );
}

/** `errorIn` finds an object that could not be copied, though the others were. */
async function copying<T>(
  job: Job,
  work: Resumable,
  copy: Promise<T>,
  errorIn?: (copied: T) => string | null | undefined,
): Promise<T | Outcome> {
  try {
    const copied = await copy;
    const error = errorIn?.(copied);
    await job.settle(work, error ? job.failureOf(error) : null);
    return copied;
  } catch (error) {
    if (isCancellation(error)) throw error;
    const failure = { ...job.failureOf(error), stage: COPY_STAGE };
    if (needsOperator(error)) await job.settle(work, failure);
    return { months: [failedRow(null, failure)] };
  }
}
