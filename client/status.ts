import { setTimeout as sleep } from 'node:timers/promises';
import { describeMonths, monthAt, parseMonth } from '../model/calendar/month.ts';
import type { ServiceHealth } from '../model/connections.ts';
import { codeOf, FlightgraphError, messageOf } from '../model/errors.ts';
import { type PieceRow, pieceRows } from '../model/ledger/listings.ts';
import { type StatusRow, statusRows } from '../model/ledger/status.ts';
import type { Progress } from '../model/workflow/progress.ts';
import { readDatasetState, workflowsOf } from '../monitoring/dataset-workflows.ts';
import { awaitPollers, describeOpen, hasPollers, progressOf, stageOf } from '../monitoring/workflow-runs.ts';
import { hasObjects } from '../stores/bucket/datasets.ts';
import { readLedger } from '../stores/bucket/ledger.ts';
import { datasetsInGraph } from '../stores/graph/datasets.ts';
import { mapLimited } from '../util/async.ts';
import type { Session } from './session.ts';
import { overdueMonths } from '../model/ledger/download-plan.ts';
import { describeSchedule } from '../monitoring/schedules.ts';
import { counted } from '../util/words.ts';

/** Each month of the dataset, then the deliveries that have not been read. */
export async function status(session: Session): Promise<StatusRow[]> {
  await session.connections();
  const [stores, client] = await Promise.all([session.stores(), session.temporal()]);
  return statusRows(await readDatasetState(stores, client, session.dataset));
}

/** The rows of `status`, and whether they are all: the loaded months are missing while Neo4j is down. */
export async function knownStatus(session: Session): Promise<{ rows: StatusRow[]; isWhole: boolean }> {
  try {
    return { rows: await status(session), isWhole: true };
  } catch (error) {
    if (!/^(ServiceUnavailable|SessionExpired|Neo\.)/.test(codeOf(error) ?? '')) throw error;
    // An operator asks most when Neo4j is the trouble. Only it knows what is loaded, and the rest can still be told.
    const state = await readDatasetState({ bucket: await session.bucket() }, await session.temporal(), session.dataset);
    const known = statusRows(state).filter(({ state }) => state !== 'available' && state !== 'removed');
    if (known.length === 0) throw error;
    session.listener.say(`${messageOf(error)} Until then, only what has failed, runs or is held is listed.`);
    return { rows: known, isWhole: false };
  }
}

/** What needs an operator, a sentence each. A month can be overdue only while the ingest schedule is on. */
async function problemsOf(session: Session, rows: readonly StatusRow[]): Promise<string[]> {
  const { dataset, settings } = session;
  const client = await session.temporal();
  const schedule = await describeSchedule(client, dataset, 'ingest');
  const ledger = await readLedger(await session.bucket(), dataset);
  const overdue = schedule && !schedule.state.paused ? overdueMonths(ledger, monthAt(new Date())) : [];
  return [
    ...rows.flatMap(({ month, state, workflowId, error }) =>
      state === 'failed' || state === 'held'
        ? `${month ?? workflowId ?? ''} ${state === 'held' ? 'is held' : 'has failed'}. ${error ?? ''}`
        : [],
    ),
    ...(overdue.length > 0 ? [`Overdue, with no file yet: ${describeMonths(overdue)}.`] : []),
    ...((await awaitPollers(client, settings.taskQueue)) ? [] : [noWorker(settings.taskQueue)]),
  ];
}

/** `status --check`. */
export async function checkStatus(session: Session, rows: readonly StatusRow[]): Promise<void> {
  const { dataset } = session;
  const problems = await problemsOf(session, rows);
  if (problems.length === 0) return;
  const message = `The dataset "${dataset}" has ${counted(problems.length, 'problem')}. ${problems.slice(0, 3).join(' ')}`;
  throw new FlightgraphError(message, 'needs-attention', { dataset, problems });
}

function noWorker(taskQueue: string): string {
  return `No worker is polling the task queue "${taskQueue}". Start one with \`flightgraph up\` or \`flightgraph worker\`.`;
}

/** The pieces of one month, or of all. */
export async function pieces(session: Session, given: string | undefined): Promise<PieceRow[]> {
  const month = given === undefined ? undefined : parseMonth(given);
  const rows = pieceRows(await readLedger(await session.bucket(), session.dataset));
  return rows.filter((row) => row.month === (month ?? row.month));
}

/** The stages under way in all of the dataset's workflows, whoever started them. */
export async function progress({ dataset, settings, temporal }: Session, rows: StatusRow[]): Promise<Progress[]> {
  const client = await temporal();
  // Temporal's list lags, and the status does not.
  const known = rows.flatMap(({ state, workflowId }) => (state === 'running' && workflowId ? [workflowId] : []));
  const ids = new Set([...known, ...(await workflowsOf(client, settings.taskQueue, dataset))]);
  const runs = await mapLimited([...ids], 8, (id) => describeOpen(client, id));
  const stages = runs.flatMap((run) => (run && !stageOf(run).failure ? progressOf(run) : []));
  // A workflow that follows another relays its stage, a little late.
  return stages.filter(({ subject }, at) => subject && stages.findIndex((other) => other.subject === subject) === at);
}

const PATIENCE_SECONDS = 8;

/** Whether each service answers now. Unlike `verify`, it writes nothing and is quick enough to ask often. */
export async function health(session: Session): Promise<ServiceHealth[]> {
  const { dataset, settings } = session;
  const isPolled = session.temporal().then((client) => hasPollers(client, settings.taskQueue));
  const [temporal, ...stores] = await Promise.all([
    check('Temporal', isPolled),
    check('Neo4j', session.graph().then(datasetsInGraph)),
    check(
      'S3',
      session.bucket().then((bucket) => hasObjects(bucket, dataset)),
    ),
  ]);
  if (temporal.problem !== null) return [temporal, ...stores];
  return [temporal, ...stores, { service: 'Worker', problem: (await isPolled) ? null : noWorker(settings.taskQueue) }];
}

async function check(service: string, request: Promise<unknown>): Promise<ServiceHealth> {
  const silence = sleep(PATIENCE_SECONDS * 1000, undefined, { ref: false }).then(() => {
    throw new Error(`It has not answered for ${PATIENCE_SECONDS} seconds.`);
  });
  return { service, problem: await Promise.race([request, silence]).then(() => null, messageOf) };
}
