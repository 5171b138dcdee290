// The work on sources. It runs on a worker, which has the credentials, so no secret is in a request.
import { isCancellation, upsertMemo, workflowInfo } from '@temporalio/workflow';
import type { Copied } from '../activities/sources.ts';
import { failedRow, type NewInSource, type Outcome, wasOnlyRead } from '../model/workflow/outcome.ts';
import { COPY_STAGE, LOAD_MONTHS_STAGE, subjectOf } from '../model/workflow/progress.ts';
import {
  copyRequest,
  type CopyRequest,
  sourceBackfillRequest,
  type SourceBackfillRequest,
} from '../model/workflow/requests.ts';
import { activities } from './activities.ts';
import { append } from './append.ts';
import { causeOf, checkRequest, conclude, thrownBy } from './failures.ts';
import { runDeliveryWorkflow } from './deliver.ts';

/** What `ingest` and `upload` start for S3 addresses: copies the objects into raw/, and has them read. */
export async function copyAndDeliver(request: CopyRequest): Promise<Outcome> {
  checkRequest(copyRequest, request);
  const { dataset, delivery, addresses, flags, retryForMs, waitForMs } = request;
  const scope = { dataset, retryForMs, waitForMs, load: flags.load };
  upsertMemo({ subject: subjectOf(addresses.map((name) => ({ name }))), stage: COPY_STAGE });
  const deliveries = await activities(COPY_STAGE).copyDeliveries(request).catch(outcomeOfFailure);
  if (!Array.isArray(deliveries)) return conclude(deliveries);
  if (deliveries.length > 1) return append({ ...scope, deliveries });
  upsertMemo({ stage: LOAD_MONTHS_STAGE });
  const outcome = await runDeliveryWorkflow({ ...scope, delivery });
  return conclude(flags.load && wasOnlyRead(outcome) ? await runDeliveryWorkflow({ ...scope, delivery }) : outcome);
}

/** What `backfill --dry-run` starts for a source. */
export async function listSource(request: SourceBackfillRequest): Promise<NewInSource> {
  checkRequest(sourceBackfillRequest, request);
  upsertMemo({ subject: request.source, stage: 'list' });
  try {
    return await activities('list').listNew(request);
  } catch (error) {
    throw isCancellation(error) ? error : (thrownBy(error) ?? error);
  }
}

/** One page of a backfill's source. A source that fails is a row, and what is in raw/ is read and loaded all the same. */
export function copyFromSource(request: SourceBackfillRequest): Promise<Copied> {
  upsertMemo({ subject: request.source, stage: COPY_STAGE });
  return activities(`copy from ${request.source}`).copyNew(request).catch(outcomeOfFailure);
}

function outcomeOfFailure(error: unknown): Outcome {
  if (isCancellation(error)) throw error;
  const { workflowId } = workflowInfo();
  return { months: [failedRow(null, { stage: COPY_STAGE, error: causeOf(error), workflowId })] };
}
