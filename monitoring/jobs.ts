// Finding jobs in Temporal's list of workflows.
import type { Client, WorkflowExecutionInfo } from '@temporalio/client';
import {
  JOB_PREFIXES,
  jobId,
  type JobLabel,
  type JobRow,
  type JobState,
  type JobType,
} from '../model/workflow/jobs.ts';
import { SCHEDULE_NAMES, scheduledJobPrefix, scheduleId } from '../model/workflow/schedule.ts';
import { idStartsWith, memoOf } from './workflow-runs.ts';

type Run = Pick<
  WorkflowExecutionInfo,
  'workflowId' | 'runId' | 'type' | 'status' | 'memo' | 'startTime' | 'closeTime' | 'typedSearchAttributes'
>;

const LOADING: JobType[] = ['deliver', 'append', 'copyAndDeliver', 'backfill', 'resume'];

/** Null for a workflow that is part of another's work. */
function labelOf(run: Run, dataset: string): JobLabel | null {
  const by = run.typedSearchAttributes.get({ name: 'TemporalScheduledById', type: 'KEYWORD' });
  const schedule = SCHEDULE_NAMES.find((name) => scheduleId(dataset, name) === by);
  const { job } = memoOf(run);
  if (schedule) return { dataset, what: `scheduled ${schedule}`, startedBy: 'schedule' };
  return job?.dataset === dataset ? job : null;
}

/** Temporal lists the open runs first, and then the others by their ends, latest first. */
async function* runsOf(client: Client, dataset: string, condition: string): AsyncGenerator<Run> {
  const prefixes = [
    ...Object.keys(JOB_PREFIXES).map((type) => jobId(type as JobType, dataset, '')),
    ...SCHEDULE_NAMES.map((name) => scheduledJobPrefix(dataset, name)),
  ];
  for await (const run of client.workflow.list({ query: `${idStartsWith(prefixes)} AND ${condition}` })) {
    if (labelOf(run, dataset)) yield run;
  }
}

/** The running jobs and the latest of the others, newest first. */
export async function listJobs(client: Client, dataset: string, most: number): Promise<JobRow[]> {
  const runs: Run[] = [];
  for await (const run of runsOf(client, dataset, "ExecutionStatus != 'ContinuedAsNew'")) {
    if (runs.push(run) >= most) break;
  }
  const earlier: Run[] = [];
  for await (const run of runsOf(client, dataset, "ExecutionStatus = 'ContinuedAsNew'")) earlier.push(run);
  return runs
    .map((run) => jobRow(run, dataset, earlier))
    .sort((a, b) => Date.parse(b.startedAt) - Date.parse(a.startedAt));
}

/** When a job that loads months last ended with nothing failed or held. */
export async function lastSuccessOf(client: Client, dataset: string): Promise<Date | undefined> {
  const types = LOADING.map((type) => `'${type}'`).join(', ');
  for await (const run of runsOf(client, dataset, `ExecutionStatus = 'Completed' AND WorkflowType IN (${types})`)) {
    if (stateOf(run) === 'done') return run.closeTime;
  }
  return undefined;
}

export interface FoundJob {
  row: JobRow;
  /** Oldest first. A long backfill has a run for each of its pages. */
  runIds: string[];
  /** Set if a later run has taken the job's id, as a second reading of a delivery does. */
  runId?: string;
}

/** `latest` is the run that has the id now. */
export async function findJob(client: Client, dataset: string, latest: Run): Promise<FoundJob> {
  const others: Run[] = [];
  for await (const run of client.workflow.list({ query: `WorkflowId = ${JSON.stringify(latest.workflowId)}` })) {
    if (run.runId !== latest.runId) others.push(run);
  }
  const own = [latest, ...others].find((run) => labelOf(run, dataset)) ?? latest;
  const earlier = others.filter(({ status }) => status.name === 'CONTINUED_AS_NEW').reverse();
  const runIds = [...earlier, own].map(({ runId }) => runId);
  return { row: jobRow(own, dataset, earlier), runIds, runId: own === latest ? undefined : own.runId };
}

export function jobRow(run: Run, dataset: string, earlier: readonly Run[] = []): JobRow {
  const { workflowId: job, type, closeTime } = run;
  const { what, startedBy } = labelOf(run, dataset) ?? { what: type, startedBy: null };
  const pages = [run, ...earlier.filter(({ workflowId }) => workflowId === job)];
  const began = Math.min(...pages.map(({ startTime }) => startTime.getTime()));
  const { error, failure } = memoOf(run);
  return {
    ...{ job, what, startedBy, startedAt: new Date(began).toISOString() },
    seconds: secondsBetween(began, closeTime?.getTime()),
    state: stateOf(run),
    error: error ?? failure?.error ?? null,
  };
}

export function secondsBetween(began: number, ended = Date.now()): number {
  return Math.max(Math.round((ended - began) / 100) / 10, 0);
}

function stateOf(run: Run): JobState {
  const { failure, error } = memoOf(run);
  const states: Partial<Record<Run['status']['name'], JobState>> = {
    RUNNING: failure ? 'waiting' : 'running',
    CONTINUED_AS_NEW: 'running',
    COMPLETED: error === undefined ? 'done' : 'held',
    CANCELLED: 'cancelled',
    TERMINATED: 'terminated',
  };
  return states[run.status.name] ?? 'failed';
}
