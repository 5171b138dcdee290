import { setTimeout as sleep } from 'node:timers/promises';
import type { ScheduleHandle, ScheduleOptions } from '@temporalio/client';
import * as z from 'zod';
import { FlightgraphError, messageOf, UsageError } from '../model/errors.ts';
import { SCHEDULED_PERIODS } from '../model/workflow/choices.ts';
import { isFailure } from '../model/workflow/outcome.ts';
import {
  DEFAULT_CRONS,
  SCHEDULE_NAMES,
  scheduledJobPrefix,
  scheduleId,
  type ScheduleName,
  type ScheduleRow,
} from '../model/workflow/schedule.ts';
import {
  appendFlag,
  backfillReadOf,
  backfillSourceOf,
  checkOptions,
  readFlags,
  scopeOf,
  sourceFlags,
  type WaitOptions,
  workflowOptions,
} from './options.ts';
import { announce, outcomeOfJob } from './run-workflow.ts';
import type { Session } from './session.ts';
import { installCommand, type Schedule } from '../model/records/schedule.ts';
import { FORMAT_VERSION } from '../model/schema.ts';
import { jobRow } from '../monitoring/jobs.ts';
import { copySchedules, describeSchedule, lostSchedules, scheduleIn } from '../monitoring/schedules.ts';
import { describeRun } from '../monitoring/workflow-runs.ts';
import { keys } from '../stores/bucket/keys.ts';
import { mapLimited } from '../util/async.ts';
import { parseDuration } from '../model/calendar/time.ts';

const INVALID_ARGUMENT = 3;

export const scheduleSettings = workflowOptions.omit({ wait: true }).extend({
  ...readFlags.omit({ month: true }).shape,
  ...appendFlag.shape,
  ...sourceFlags.shape,
  ingestCron: z.string().optional(),
  analyzeCron: z.string().optional(),
  /** An IANA name. The default is UTC. */
  timeZone: z.string().optional(),
  /** What the analyze schedule archives, around the latest loaded month. The default is all three. */
  periods: z.array(z.enum(SCHEDULED_PERIODS)).optional(),
  routesOnly: z.boolean().optional(),
  /** With it, each run of `ingest` ends by pruning what has been superseded for this long. */
  retain: z.string().optional(),
});

export type ScheduleSettings = z.infer<typeof scheduleSettings>;

function namesOf(name: string | undefined): readonly ScheduleName[] {
  return name === undefined ? SCHEDULE_NAMES : [checkOptions(z.enum(SCHEDULE_NAMES), name, 'The schedule')];
}

async function installed(session: Session, name: string | undefined): Promise<[ScheduleName, ScheduleHandle][]> {
  const [{ dataset }, client] = [session, await session.temporal()];
  const handles: [ScheduleName, ScheduleHandle][] = [];
  for (const each of namesOf(name)) {
    if (await describeSchedule(client, dataset, each))
      handles.push([each, client.schedule.getHandle(scheduleId(dataset, each))]);
  }
  if (handles.length > 0) return handles;
  throw new FlightgraphError(
    `The dataset "${dataset}" has no ${name ? `${name} ` : ''}schedule. \`flightgraph schedule install\` creates it.`,
    'no-such-schedule',
    { dataset },
  );
}

/** Creates the schedules, or gives those that exist these settings. A paused schedule stays paused. */
export async function installSchedules(
  session: Session,
  name: string | undefined,
  given: ScheduleSettings,
): Promise<ScheduleRow[]> {
  const settings = checkOptions(scheduleSettings, given);
  const { timeZone = 'UTC', periods = [...SCHEDULED_PERIODS], routesOnly } = settings;
  const scope = scopeOf(session.dataset, settings);
  const retainMs = settings.retain === undefined ? undefined : parseDuration(settings.retain);
  // BTS's address is the worker's setting, so that it can change.
  const fetching = { ...backfillSourceOf(settings, session.settings), btsUrl: undefined };
  const common = { format: FORMAT_VERSION, timeZone, paused: false };
  const schedules: Schedule[] = [
    {
      ...{ ...common, name: 'ingest', cron: settings.ingestCron ?? DEFAULT_CRONS.ingest },
      request: { ...scope, only: 'failed', routesOnly, retainMs, ...backfillReadOf(settings), ...fetching },
    },
    { ...common, name: 'analyze', cron: settings.analyzeCron ?? DEFAULT_CRONS.analyze, request: { ...scope, periods } },
  ];
  const names = namesOf(name);
  await session.connections();
  const bucket = await session.bucket();
  await bucket.ensure();
  try {
    for (const schedule of schedules) if (names.includes(schedule.name)) await install(session, schedule);
  } finally {
    await copySchedules(await session.temporal(), bucket, session.dataset);
  }
  return listSchedules(session, name);
}

/** Installs the schedules that only the bucket has, and says how many those were. */
export async function restoreSchedules(session: Session): Promise<number> {
  const lost = await lostSchedules(await session.temporal(), await session.bucket(), session.dataset);
  for (const schedule of lost) await install(session, schedule);
  return lost.length;
}

async function install(
  session: Session,
  { name, timeZone: timezone, paused, request, ...schedule }: Schedule,
): Promise<void> {
  const { dataset } = session;
  const cron = schedule.cron ?? DEFAULT_CRONS[name];
  await session.allowSource('source' in request ? request.source : undefined);
  const [client, { temporal }] = [await session.temporal(), await session.connections()];
  const wanted = {
    spec: { cronExpressions: [cron], timezone },
    action: {
      type: 'startWorkflow',
      workflowType: name === 'ingest' ? 'backfill' : 'analyzeLatest',
      args: [{ ...request, dataset }],
      taskQueue: temporal.taskQueue,
      workflowId: scheduledJobPrefix(dataset, name),
      memo: { cron },
    },
    // The default would drop a run that falls due while the one before is still at work.
    policies: { overlap: 'BUFFER_ONE', catchupWindow: '365 days', pauseOnFailure: false },
  } satisfies Omit<ScheduleOptions, 'scheduleId'>;
  const id = scheduleId(dataset, name);
  try {
    if (await describeSchedule(client, dataset, name))
      await client.schedule.getHandle(id).update((previous) => ({ ...previous, ...wanted }));
    else await client.schedule.create({ scheduleId: id, ...wanted, state: { paused } });
  } catch (error) {
    const cause = ((error as Error).cause ?? error) as { code?: unknown; details?: string };
    if (cause.code !== INVALID_ARGUMENT && !(error instanceof TypeError)) throw error;
    throw new UsageError(
      `Temporal refused the cron "${cron}" in the time zone "${timezone}": ${cause.details ?? messageOf(error)}. Write it as in "0 6 15 * *", with a zone such as America/Chicago.`,
    );
  }
}

const RUNS_LISTED = 5;

export async function listSchedules(session: Session, only: string | undefined): Promise<ScheduleRow[]> {
  const [{ dataset }, names, client] = [session, namesOf(only), await session.temporal()];
  const rows: ScheduleRow[] = [];
  for (const name of names) {
    const description = await describeSchedule(client, dataset, name);
    if (!description) continue;
    const schedule = scheduleIn(description, name);
    const { cron, timeZone, paused } = schedule;
    const { nextActionTimes, recentActions } = description.info;
    const latest = recentActions.slice(-RUNS_LISTED).reverse();
    const runs = await mapLimited(latest, RUNS_LISTED, ({ action }) => describeRun(client, action.workflow.workflowId));
    const jobs = runs.flatMap((run) => (run ? jobRow(run, dataset) : []));
    rows.push({
      ...{ schedule: name, id: description.scheduleId, cron, timeZone, paused },
      nextRun: paused ? null : (nextActionTimes[0]?.toISOString() ?? null),
      lastRun: latest[0]?.takenAt.toISOString() ?? null,
      lastStates: jobs.map(({ state }) => state).join(', ') || null,
      lastJob: jobs[0]?.job ?? null,
      lastError: jobs[0]?.error ?? null,
      command: installCommand(schedule),
    });
  }
  return rows;
}

/** Pauses, resumes or removes the schedules, and gives those that are left. */
export async function changeSchedules(
  session: Session,
  change: 'pause' | 'resume' | 'remove',
  name: string | undefined,
): Promise<ScheduleRow[]> {
  const { dataset } = session;
  const method = ({ pause: 'pause', resume: 'unpause', remove: 'delete' } as const)[change];
  const [names, client, bucket] = [namesOf(name), await session.temporal(), await session.bucket()];
  // The copy goes even if Temporal has lost the schedule, or `restore` would bring it back.
  if (change === 'remove') for (const each of names) await bucket.delete(keys.schedule(dataset, each));
  for (const [, handle] of await installed(session, name)) await handle[method]();
  if (change !== 'remove') await copySchedules(client, bucket, dataset);
  return listSchedules(session, undefined);
}

export type TriggeredRun = {
  schedule: ScheduleName;
  state: 'done' | 'running' | 'failed';
  /** These two are the same. */
  job: string;
  workflowId: string;
  error: string | null;
};

/** Runs the schedules now, ingest before analyze. */
export async function triggerSchedules(
  session: Session,
  name: string | undefined,
  { wait = true }: WaitOptions,
): Promise<TriggeredRun[]> {
  const runs: TriggeredRun[] = [];
  for (const [schedule, handle] of await installed(session, name)) {
    session.signal?.throwIfAborted();
    const job = await trigger(handle);
    await announce(session, job);
    const { state = 'running', months = [] } = wait ? await outcomeOfJob(session, job) : {};
    const errors =
      state === 'cancelled' ? [`${job} was cancelled.`] : months.filter(isFailure).map(({ error }) => error);
    const ending = state === 'done' || state === 'running' ? state : 'failed';
    runs.push({ schedule, state: ending, job, workflowId: job, error: errors.join(' ') || null });
  }
  return runs;
}

async function trigger(handle: ScheduleHandle): Promise<string> {
  const before = (await handle.describe()).info;
  // A run's id ends in the second at which it was triggered, so a second trigger must wait for the next one.
  const sinceLast = Date.now() - (before.recentActions.at(-1)?.takenAt.getTime() ?? 0);
  await sleep(Math.min(Math.max(1000 - sinceLast, 0), 1000));
  await handle.trigger('ALLOW_ALL');
  for (let attempt = 0; attempt < 300; attempt++) {
    const { numActionsTaken, recentActions } = (await handle.describe()).info;
    const latest = recentActions.at(-1);
    if (latest && numActionsTaken > before.numActionsTaken) return latest.action.workflow.workflowId;
    await sleep(100);
  }
  throw new Error(
    `The schedule ${handle.scheduleId} was triggered and has started no run. Look at it in the Temporal UI.`,
  );
}
