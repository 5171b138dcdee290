// A whole dataset. Workflows may change it meanwhile, so a finding counts only if its month stood still.
import type { Month } from '../../model/calendar/month.ts';
import { includesMonth, type Period } from '../../model/calendar/period.ts';
import { messageOf } from '../../model/errors.ts';
import type { Load } from '../../model/ledger/load.ts';
import { statusRows } from '../../model/ledger/status.ts';
import { dueMigrations } from '../../model/upgrade.ts';
import type { Check, Finding } from '../../model/verification/finding.ts';
import { failedDelivery } from '../../model/verification/standing.ts';
import { deliveryWorkflowId, failedWorkPrefix } from '../../model/workflow/names.ts';
import { readDatasetState } from '../../monitoring/dataset-workflows.ts';
import { isOfBadLedger, readLedger } from '../../stores/bucket/ledger.ts';
import { readObjectIndex } from '../../stores/bucket/raw-objects.ts';
import { listLoads } from '../../stores/graph/loads.ts';
import { verifyRuns, verifyStale } from './archive.ts';
import type { BucketContext, Context } from './context.ts';
import { verifyConnections, verifyLeftovers } from './graph.ts';
import { type MonthState, verifyMonth, workOn } from './month.ts';
import type { RawFolder } from './raw.ts';

const ATTEMPTS = 3;

/** With a period, what belongs to no month is left out. */
export async function verifyDataset(given: Context, period: Period | undefined): Promise<Finding[]> {
  const { dataset, bucket, graph } = given;
  const findings: Finding[] = [];
  /** A step that cannot be finished is a finding too, and the other steps go on. */
  const step = async (check: Check, work: () => Promise<Finding[]> | AsyncIterable<Finding>): Promise<void> => {
    try {
      for await (const finding of await work()) findings.push(finding);
    } catch (error) {
      const mend = isOfBadLedger(error) ? [['restore']] : [];
      findings.push({ month: null, check, problem: `The check ended early. ${messageOf(error)}`, mend });
    }
  };

  let loads: Load[] | undefined;
  if (graph) {
    await step('graph', async () => {
      loads = await listLoads(graph, dataset);
      return period ? [] : verifyLeftovers(given, graph, loads);
    });
  }
  if (!bucket) return findings;
  const context = { ...given, bucket, graph: loads && graph };
  await step('ledger', async function* () {
    yield* verifyMonths(context, period);
    if (!period) yield* await verifyDeliveries(context);
  });
  // A fault in a month's ROUTEs shows in the CONNECTS too, and its mend serves both.
  if (graph && loads && !findings.some(({ check }) => check === 'graph'))
    await step('graph', () => verifyConnections(given, graph, loads ?? []));
  const loaded = (loads ?? []).flatMap(({ month, state }) => (state === 'published' ? [month] : []));
  await step('archive', () => verifyRuns(context, period, loaded));
  const faulty = findings.flatMap(({ month }) => month ?? []);
  if (!findings.some(({ mend }) => mend[0]?.[0] === 'restore'))
    await step('archive', () => verifyStale(context, period, faulty));
  return findings;
}

async function readMonths({ bucket, graph, dataset }: BucketContext): Promise<[Month[], (month: Month) => MonthState]> {
  const [ledger, loads] = await Promise.all([readLedger(bucket, dataset), graph ? listLoads(graph, dataset) : []]);
  const hasPublished = !dueMigrations(ledger).includes('published files');
  return [
    [...new Set([...Object.keys(ledger.months), ...loads.map(({ month }) => month)])].sort(),
    (month) => ({
      month,
      entry: ledger.months[month],
      loads: loads.filter((load) => load.month === month),
      hasPublished,
    }),
  ];
}

async function* verifyMonths(context: BucketContext, period: Period | undefined): AsyncGenerator<Finding> {
  const { bucket, dataset, checked } = context;
  const [months, stateOf] = await readMonths(context);
  const openRaw = async (): Promise<RawFolder> => ({
    index: await readObjectIndex(bucket, dataset),
    faults: new Map(),
  });
  let raw = await openRaw();

  /** Null for a month that a workflow is changing. */
  const settle = async (
    state: MonthState,
    attempt: number,
  ): Promise<Awaited<ReturnType<typeof verifyMonth>> | null> => {
    const work = await workOn(context, state);
    if (work === 'running' || attempt > ATTEMPTS) return null;
    const [outcome] = await Promise.allSettled([verifyMonth(context, raw, state, work)]);
    if (outcome.status === 'fulfilled' && outcome.value.findings.length === 0) return outcome.value;

    if ((await workOn(context, state)) === 'running') return null;
    const [[, stateNow], rawNow] = await Promise.all([readMonths(context), openRaw()]);
    const now = stateNow(state.month);
    if (JSON.stringify([now, rawNow.index]) !== JSON.stringify([state, raw.index])) {
      raw = rawNow;
      return settle(now, attempt + 1);
    }
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  };
  for (const month of months.filter((each) => !period || includesMonth(period, each))) {
    const result = await settle(stateOf(month), 1);
    (result ? checked.months : checked.running).push(month);
    if (result?.isAvailable) checked.available.push(month);
    yield* result?.findings ?? [];
  }
}

/** The deliveries that could not be read, and the work of jobs that has failed. Without Temporal, only what the ledger says. */
async function verifyDeliveries({ bucket, temporal, dataset }: BucketContext): Promise<Finding[]> {
  const state = temporal
    ? await readDatasetState({ bucket }, temporal, dataset)
    : { ledger: await readLedger(bucket, dataset), loads: [], open: new Map<never, never>() };
  const rows = statusRows(state);
  const work = rows.flatMap(({ state, month, stage, error, workflowId }): Finding[] =>
    state === 'failed' && month === null && workflowId?.startsWith(failedWorkPrefix(dataset))
      ? [{ month, check: 'ledger', problem: `The stage "${stage ?? ''}" failed. ${error ?? ''}`, mend: [['retry']] }]
      : [],
  );
  const unread = Object.entries(state.ledger.deliveries).flatMap(([id, open]) => {
    const row = rows.find(
      ({ state, workflowId }) => state === 'failed' && workflowId === deliveryWorkflowId(dataset, id),
    );
    return row && (temporal ?? open?.failure) ? [failedDelivery(row, open?.failure?.permanent === true)] : [];
  });
  return [...unread, ...work];
}
