import type { BackfillScope } from '../ledger/backfill-plan.ts';
import type { Month } from '../calendar/month.ts';
import type { Period } from '../calendar/period.ts';
import type { ReadingReport } from '../records/reading.ts';
import type { State, StatusRow } from '../ledger/status.ts';

// The arguments and results of the workflows. Running workflows hold them, so fields may be added but never changed.

export const DEFAULT_RETRY_FOR_MS = 600_000;
export const DEFAULT_CONCURRENCY = 2;

export const RETRY_SIGNAL = 'retry';
export const REPLAN_SIGNAL = 'replan';
export const STAGE_QUERY = 'stage';

/** The type of the failure with which a workflow ends when some of its months failed. Its detail is the outcome. */
export const SOME_FAILED = 'SomeFailed';

export interface Scope {
  dataset: string;
  /** How long a stage may fail without progress before it waits for an operator. */
  retryForMs?: number;
  /** How long it then waits. */
  waitForMs?: number;
}

export interface DeliveryRequest extends Scope {
  delivery: string;
  load: boolean;
  /** For a caller that loads the months itself: a run that outlives it by waiting for an operator loads them. */
  loadIfLate?: boolean;
  /** Narrows a second reading of an accepted delivery to these months. */
  period?: Period;
}

export interface MonthRequest extends Scope {
  month: Month;
  /** Loads the month again even when the graph has it. */
  redo?: boolean;
}

export interface AnalyzeRequest extends Scope {
  /** Absent for everything loaded. */
  period?: Period;
  /** Archives nothing when the period's latest run saw the same data. */
  ifChanged?: boolean;
}

export const SCHEDULED_PERIODS = ['month', 'twelve-months', 'year'] as const;
export type ScheduledPeriod = (typeof SCHEDULED_PERIODS)[number];

export interface AnalyzeLatestRequest extends Scope {
  periods: ScheduledPeriod[];
}

export interface DownloadRequest extends Scope {
  /** Absent for the months after the newest one. */
  period?: Period;
  btsUrl?: string;
}

export interface BackfillRequest extends Scope, BackfillScope {
  download?: boolean;
  btsUrl?: string;
  concurrency?: number;
}

/** How one month, or one unreadable delivery, came out. `missing` is a month for which there is no file. */
export type OutcomeRow = Omit<StatusRow, 'state'> & {
  state: State | 'missing' | 'removed';
  /** A remark that is no failure, such as "unchanged". */
  note: string | null;
};

export interface Outcome {
  months: OutcomeRow[];
  /** What the reader found, for a delivery that was read. */
  report?: ReadingReport;
}

export const OUTCOME_COLUMNS = ['month', 'state', 'stage', 'flights', 'rejected', 'workflowId', 'error', 'note'];

/** A month that a backfill skipped, a stray and an overtaken delivery are reported, and are not this run's failure. */
export function isFailure({ state, note }: OutcomeRow): boolean {
  return (state === 'failed' || state === 'held') && note === null;
}

export function outcomeRow(
  month: Month | null,
  state: OutcomeRow['state'],
  rest: Partial<OutcomeRow> = {},
): OutcomeRow {
  return {
    month,
    state,
    stage: null,
    flights: null,
    rejected: null,
    workflowId: null,
    error: null,
    note: null,
    ...rest,
  };
}
