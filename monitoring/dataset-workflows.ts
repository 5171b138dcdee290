// Finding and stopping all that Temporal is doing for one dataset.
import type { Client } from '@temporalio/client';
import { type DatasetState, isDue } from '../model/ledger/status.ts';
import { deliveryWorkflowId, monthWorkflowId } from '../model/workflow/names.ts';
import { readLedger } from '../stores/bucket/ledger.ts';
import { listLoads } from '../stores/graph/loads.ts';
import type { Stores } from '../stores/stores.ts';
import { mapLimited } from '../util/async.ts';
import { decoded, describeOpen, idStartsWith, ifOpen, openWorkflows, stageOf } from './workflow-runs.ts';
import { jobId } from '../model/workflow/jobs.ts';
import { listSome } from '../util/words.ts';

/** Every type of workflow, in the order in which they are stopped: those that react to another's end come before it. */
const TYPES = [
  'tidyUp',
  'resume',
  'awaitRetry',
  'upgrade',
  'backfill',
  'download',
  'listSource',
  'copyAndDeliver',
  'append',
  'deliver',
  'analyzeLatest',
  'analyzeMonths',
  'loadMonth',
  'analyze',
  'notify',
];

/**
 * The ids of a dataset's open workflows. An id does not tell whose it is: `backfill-a-2024-01-…` can be of `a` or of
 * `a-2024`, and a copy started in the UI has any id. So each workflow's input is read.
 */
export async function workflowsOf(client: Client, taskQueue: string, dataset: string): Promise<string[]> {
  const query = `ExecutionStatus = 'Running' AND WorkflowType IN (${TYPES.map((type) => `'${type}'`).join(', ')})`;
  const candidates: { workflowId: string; type: string }[] = [];
  for await (const run of client.workflow.list({ query })) {
    if (run.taskQueue === taskQueue || run.workflowId.includes(`-${dataset}-`)) candidates.push(run);
  }
  candidates.sort((a, b) => TYPES.indexOf(a.type) - TYPES.indexOf(b.type));
  const own = await mapLimited(candidates, 8, async ({ workflowId }) =>
    (await describeOpen(client, workflowId)) && (await datasetOf(client, workflowId)) === dataset ? [workflowId] : [],
  );
  return [...new Set(own.flat())];
}

export async function datasetOf(client: Client, workflowId: string): Promise<unknown> {
  const { history } = await client.workflowService.getWorkflowExecutionHistory({
    namespace: client.options.namespace,
    execution: { workflowId },
    maximumPageSize: 1,
  });
  const input = history?.events?.[0]?.workflowExecutionStartedEventAttributes?.input?.payloads?.[0];
  try {
    return (decoded(input) as { dataset?: unknown }).dataset;
  } catch {
    return undefined;
  }
}

/** Terminates workflows in order. Says whether one of them had an activity, which goes on until its worker hears of it. */
export async function terminateAll(client: Client, workflowIds: readonly string[], reason: string): Promise<boolean> {
  const running = await mapLimited(workflowIds, 8, (workflowId) => describeOpen(client, workflowId));
  for (const workflowId of workflowIds) {
    await ifOpen(client.workflow.getHandle(workflowId).terminate(reason));
  }
  return running.some((run) => run?.raw.pendingWorkflowTask ?? run?.raw.pendingActivities?.length);
}

/** Names a delivery that is being read, or a workflow that loads or analyses. One that waits for an operator does neither. */
export async function workUnderWay(stores: Stores, client: Client, dataset: string): Promise<string | undefined> {
  const { ledger, open } = await readDatasetState(stores, client, dataset);
  const unread = Object.values(ledger.deliveries).find((each) => each && !each.failure?.permanent && !each.isPostponed);
  if (unread) return `the reading of ${listSome(unread.files, 3)}`;
  const running = [...open].find(([, { failure }]) => !failure)?.[0];
  if (running !== undefined) return running;
  const prefixes = [jobId('analyze', dataset, ''), deliveryWorkflowId(dataset, '')];
  for await (const { workflowId } of client.workflow.list({
    query: `ExecutionStatus = 'Running' AND ${idStartsWith(prefixes)}`,
  })) {
    const run = await describeOpen(client, workflowId);
    if (run && !stageOf(run).failure && (await datasetOf(client, workflowId)) === dataset) return workflowId;
  }
  return undefined;
}

const ATTEMPTS = 3;

/** The ledger, the graph's loads and Temporal's open workflows. Without a graph, there are no loads. */
export async function readDatasetState(
  { bucket, graph }: Pick<Stores, 'bucket'> & Partial<Stores>,
  client: Client,
  dataset: string,
): Promise<DatasetState> {
  const readStores = (): Promise<[DatasetState['ledger'], DatasetState['loads']]> =>
    Promise.all([readLedger(bucket, dataset), graph ? listLoads(graph, dataset) : []]);
  let [ledger, loads] = await readStores();
  for (let attempt = 1; ; attempt++) {
    const unsettled = unsettledIds({ ledger, loads });
    const known = await openWorkflows(client, dataset, unsettled);
    if (attempt === ATTEMPTS || unsettled.every((id) => known.open.has(id))) return { ledger, loads, ...known };
    // A workflow that ended well between the two reads would look as if it had ended early.
    [ledger, loads] = await readStores();
    if (unsettledIds({ ledger, loads }).join() === unsettled.join()) return { ledger, loads, ...known };
  }
}

/** The workflows that would be open if their work were under way. */
function unsettledIds({ ledger, loads }: Omit<DatasetState, 'open'>): string[] {
  const months = Object.entries(ledger.months).filter(
    ([month, entry]) =>
      entry?.failure ??
      isDue(
        entry,
        loads.filter((load) => load.month === month),
      ),
  );
  return [
    ...months.map(([month]) => monthWorkflowId(ledger.dataset, month)),
    ...Object.keys(ledger.deliveries).map((id) => deliveryWorkflowId(ledger.dataset, id)),
  ];
}
