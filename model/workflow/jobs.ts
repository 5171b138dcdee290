// A job is a workflow that a command, the client, the explorer or a schedule has started. Temporal alone keeps its history.
import type { Month } from '../calendar/month.ts';
import type { RunRow } from '../records/archive.ts';
import { isFailure, type Outcome, type OutcomeRow } from './outcome.ts';

/** The types of workflow that can be a job. A job's id is this word, the dataset and something of its own. */
export const JOB_PREFIXES = {
  deliver: 'deliver',
  append: 'append',
  copyAndDeliver: 'copy',
  backfill: 'backfill',
  download: 'download',
  listSource: 'list-source',
  analyze: 'analyze',
  analyzeLatest: 'analyze',
  analyzeMonths: 'analyze',
  resume: 'resume',
  upgrade: 'upgrade',
} as const;

export type JobType = keyof typeof JOB_PREFIXES;

export function jobId(type: JobType, dataset: string, rest: string): string {
  return `${JOB_PREFIXES[type]}-${dataset}-${rest}`;
}

/** `retry` stands for the signal that runs failed work again. */
export type Starter = 'command' | 'client' | 'explorer' | 'schedule' | 'retry';

/** What a job is started with in its memo, under `job`. */
export interface JobLabel {
  dataset: string;
  what: string;
  startedBy: Starter;
}

/** Temporal's usual priority is 3, and a lower number goes first. Activities and children inherit it. */
export const PRIORITIES = { usual: 3, bulk: 4 } as const;

/** A job that is `waiting` has a failed stage, and goes on after `retry`. */
export type JobState = 'running' | 'waiting' | 'done' | 'held' | 'failed' | 'cancelled' | 'terminated';

export type JobRow = {
  job: string;
  what: string;
  /** Null for a workflow that was started in the Temporal UI, or by another workflow. */
  startedBy: Starter | null;
  startedAt: string;
  seconds: number;
  state: JobState;
  error: string | null;
};

export const JOB_COLUMNS = ['job', 'what', 'startedBy', 'startedAt', 'seconds', 'state', 'error'];

/** One run of a stage. A stage that an operator has resumed has another row. */
export type StageRow = {
  /** A month, a period, or the files of a delivery. */
  subject: string | null;
  stage: string;
  state: 'running' | 'done' | 'failed' | 'cancelled';
  startedAt: string;
  seconds: number;
  attempts: number;
  workflowId: string;
  error: string | null;
};

export const STAGE_COLUMNS = ['subject', 'stage', 'state', 'startedAt', 'seconds', 'attempts', 'workflowId', 'error'];

export interface JobOutcome extends Outcome {
  /** Null if there was nothing to start. */
  job: string | null;
  state: Exclude<JobState, 'waiting' | 'terminated'>;
  /** What an analysis has archived. */
  runs?: RunRow[];
}

export function stateOfRows(months: readonly OutcomeRow[]): 'done' | 'held' | 'failed' {
  const faults = months.filter(isFailure);
  if (faults.length === 0) return 'done';
  return faults.every(({ state }) => state === 'held') ? 'held' : 'failed';
}

/** Work that has failed in a job, and that no month's or delivery's workflow waits to resume. */
export type WorkKey =
  | { kind: 'download'; subject: Month }
  | { kind: 'source' | 'copy' | 'backfill' | 'analyze' | 'upgrade'; subject: string };

export function describeWork({ kind, subject }: WorkKey): string {
  return `${kind} ${subject}`;
}
