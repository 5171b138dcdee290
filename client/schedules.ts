import { setTimeout as sleep } from 'node:timers/promises';
import type { ScheduleDescription, ScheduleHandle, ScheduleOptions } from '@temporalio/client';
import * as z from 'zod';
import { FlightgraphError, messageOf, UsageError } from '../model/errors.ts';
import { SCHEDULED_PERIODS } from '../model/workflow/choices.ts';
import { isFailure, type Outcome } from '../model/workflow/outcome.ts';
import type { AnalyzeLatestRequest, BackfillRequest } from '../model/workflow/requests.ts';
import {
  DEFAULT_CRONS,
  SCHEDULE_NAMES,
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
import { follow } from './run-workflow.ts';
import type { Session } from './session.ts';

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
});

export type ScheduleSettings = z.infer<typeof scheduleSettings>;

function namesOf(name: string | undefined): readonly ScheduleName[] {
  return name === undefined ? SCHEDULE_NAMES : [checkOptions(z.enum(SCHEDULE_NAMES), name, 'The schedule')];
}

async function find(session: Session, name: ScheduleName): Promise<[ScheduleHandle, ScheduleDescription | null]> {
  const handle = (await session.temporal()).schedule.getHandle(scheduleId(session.dataset, name));
  try {
    return [handle, await handle.describe()];
  } catch (error) {
    if ((error as Error).name === 'ScheduleNotFoundError') return [handle, null];
    throw error;
  }
}

async function installed(session: Session, name: string | undefined): Promise<[ScheduleName, ScheduleHandle][]> {
  const handles: [ScheduleName, ScheduleHandle][] = [];
  for (const each of namesOf(name)) {
    const [handle, description] = await find(session, each);
    if (description) handles.push([each, handle]);
  }
  if (handles.length > 0) return handles;
  throw new FlightgraphError(
    `The dataset "${session.dataset}" has no ${name ? `${name} ` : ''}schedule. \`flightgraph schedule install\` creates it.`,
    'no-such-schedule',
    { dataset: session.dataset },
  );
}

/** Creates the schedules, or gives those that exist these settings. A paused schedule stays paused. */
export async function installSchedules(
  session: Session,
  name: string | undefined,
  given: ScheduleSettings,
): Promise<ScheduleRow[]> {
  const settings = checkOptions(scheduleSettings, given);
  const { timeZone: timezone = 'UTC', periods = [...SCHEDULED_PERIODS], routesOnly } = settings;
  const scope = scopeOf(session.dataset, settings);
  const ingest: BackfillRequest = {
    ...scope,
    only: 'failed',
    routesOnly,
    ...backfillReadOf(settings),
    ...backfillSourceOf(settings, session.settings),
  };
  await session.allowSource(ingest.source);
  const analyze: AnalyzeLatestRequest = { ...scope, periods };
  const plans = {
    ingest: { workflowType: 'backfill', args: [ingest], cron: settings.ingestCron ?? DEFAULT_CRONS.ingest },
    analyze: { workflowType: 'analyzeLatest', args: [analyze], cron: settings.analyzeCron ?? DEFAULT_CRONS.analyze },
  };
  for (const each of namesOf(name)) {
    const { cron, ...workflow } = plans[each];
    const [handle, existing] = await find(session, each);
    const { taskQueue } = (await session.connections()).temporal;
    const wanted = {
      spec: { cronExpressions: [cron], timezone },
      // Temporal keeps a cron expression only as a calendar, so its text rides in the memo.
      action: {
        type: 'startWorkflow',
        ...workflow,
        taskQueue,
        workflowId: `scheduled-${each}-${session.dataset}`,
        memo: { cron },
      },
      // The default would drop a run that falls due while the one before is still at work.
      policies: { overlap: 'BUFFER_ONE', catchupWindow: '365 days', pauseOnFailure: false },
    } satisfies Omit<ScheduleOptions, 'scheduleId'>;
    try {
      if (existing) await handle.update((previous) => ({ ...previous, ...wanted }));
      else await (await session.temporal()).schedule.create({ scheduleId: handle.scheduleId, ...wanted });
    } catch (error) {
      const cause = ((error as Error).cause ?? error) as { code?: unknown; details?: string };
      if (cause.code !== INVALID_ARGUMENT && !(error instanceof TypeError)) throw error;
      throw new UsageError(
        `Temporal refused the cron "${cron}" in the time zone "${timezone}": ${cause.details ?? messageOf(error)}. Write it as in "0 6 15 * *", with a zone such as America/Chicago.`,
      );
    }
  }
  await (await session.bucket()).ensure();
  return listSchedules(session, name);
}

export async function listSchedules(session: Session, name: string | undefined): Promise<ScheduleRow[]> {
  const rows: ScheduleRow[] = [];
  for (const schedule of namesOf(name)) {
    const [, description] = await find(session, schedule);
    if (!description) continue;
    const { scheduleId: id, action, spec, state, info } = description;
    rows.push({
      schedule,
      id,
      cron: typeof action.memo?.cron === 'string' ? action.memo.cron : null,
      timeZone: spec.timezone ?? 'UTC',
      paused: state.paused,
      nextRun: state.paused ? null : (info.nextActionTimes[0]?.toISOString() ?? null),
      lastRun: info.recentActions.at(-1)?.takenAt.toISOString() ?? null,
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
  const method = ({ pause: 'pause', resume: 'unpause', remove: 'delete' } as const)[change];
  for (const [, handle] of await installed(session, name)) await handle[method]();
  return listSchedules(session, undefined);
}

export type TriggeredRun = {
  schedule: ScheduleName;
  state: 'done' | 'running' | 'failed';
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
    const workflowId = await trigger(handle);
    const followed = wait ? await follow<Partial<Outcome>>(session, workflowId) : null;
    if (followed?.ending === 'done') for (const notice of followed.result.notices ?? []) session.listener.say(notice);
    const errors =
      followed?.ending === 'done'
        ? (followed.result.months ?? []).filter(isFailure).map(({ error }) => error)
        : [followed?.failure.error];
    const error = errors.join(' ') || null;
    runs.push({ schedule, state: followed ? (error === null ? 'done' : 'failed') : 'running', workflowId, error });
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
