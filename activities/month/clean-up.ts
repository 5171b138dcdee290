import { activityInfo, getClient } from '@temporalio/activity';
import type { Month } from '../../model/calendar/month.ts';
import { enterFailure } from '../../model/ledger/entries.ts';
import type { Failure, FailureSubject } from '../../model/ledger/ledger.ts';
import { committedEdges, MOST_ROUTES_AT_ONCE } from '../../model/ledger/load.ts';
import { monthWorkflowId } from '../../model/workflow/names.ts';
import type { MonthRequest, Scope } from '../../model/workflow/requests.ts';
import { describeOpen } from '../../monitoring/workflow-runs.ts';
import { updateLedger } from '../../stores/bucket/ledger.ts';
import { connect } from '../../stores/graph/connections.ts';
import { deleteLoad } from '../../stores/graph/edges.ts';
import { abandonLoads, listLoads, publishedLoads } from '../../stores/graph/loads.ts';
import { pruneNodes } from '../../stores/graph/nodes.ts';
import { sumOf } from '../../util/arithmetic.ts';
import type { ActivityContext } from '../context.ts';
import { fullDigestOf } from '../../model/records/clean-files.ts';

/**
 * The one place where loads are deleted: the month's replaced and abandoned ones, and then the places that have no edge left.
 * With `abandon`, an unfinished load goes too, unless another workflow of the month is at work and will see to it.
 */
export async function cleanUp(
  { dataset, month, abandon, wasStopped }: MonthRequest & { abandon?: boolean; wasStopped?: boolean },
  { stores: { bucket, graph }, signal, onProgress }: ActivityContext,
): Promise<void> {
  if (abandon) {
    if (await isAnotherAtWork(dataset, month)) return;
    await abandonLoads(graph, dataset, month);
  }
  if (wasStopped) {
    // The month waits for a backfill again, and is not lost.
    const [published] = await publishedLoads(graph, dataset, month);
    await updateLedger(bucket, dataset, ({ months: { [month]: entry } }) => {
      if (entry) entry.planned = published ? fullDigestOf(published) : null;
    });
  }
  const dead = (await listLoads(graph, dataset, month)).filter(({ state }) =>
    ['replaced', 'abandoned'].includes(state),
  );
  const total = sumOf(dead, (load) => committedEdges(load) + (load.routes > MOST_ROUTES_AT_ONCE ? load.routes : 0));
  let done = 0;
  for (const load of dead) await deleteLoad(graph, load, (deleted) => onProgress((done += deleted), total), signal);
  await pruneNodes(graph, dataset);
}

/** Runs after a month's workflow has ended. If that was terminated, this does what it could not: marks the month, cleans up, and has the CONNECTS follow. */
export async function clearOrphans(request: MonthRequest, context: ActivityContext): Promise<void> {
  const { dataset, month } = request;
  const { bucket, graph } = context.stores;
  await connect(graph, dataset, context.onProgress, context.signal);
  const left = (await listLoads(graph, dataset, month)).filter(({ state }) => state !== 'published');
  if (left.length === 0 || (await isAnotherAtWork(dataset, month))) return;
  if (left.some(({ state }) => state === 'loading')) {
    await updateLedger(bucket, dataset, (ledger) => {
      const workflowId = monthWorkflowId(dataset, month);
      const failure = ledger.months[month]?.failure ?? {
        stage: 'load',
        error: `${workflowId} ended early.`,
        workflowId,
      };
      enterFailure(ledger, { month }, failure);
    });
  }
  await cleanUp({ ...request, abandon: true }, context);
}

async function isAnotherAtWork(dataset: string, month: Month): Promise<boolean> {
  const owner = monthWorkflowId(dataset, month);
  return activityInfo().workflowExecution?.workflowId !== owner && (await describeOpen(getClient(), owner)) !== null;
}

/** Notes a failure in the ledger, where it outlives Temporal's memory of the workflow. Null takes the note away. */
export function noteFailure(
  { dataset, subject, failure }: Scope & { subject: FailureSubject; failure: Failure | null },
  { stores }: ActivityContext,
): Promise<void> {
  return updateLedger(stores.bucket, dataset, (ledger) => enterFailure(ledger, subject, failure));
}
