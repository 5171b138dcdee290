import type { Month } from '../calendar/month.ts';
import type { Coded } from '../errors.ts';

/** One id for each month, so Temporal never runs two workflows on it. */
export function monthWorkflowId(dataset: string, month: Month): string {
  return `ingest-${dataset}-${month}`;
}

export function deliveryWorkflowId(dataset: string, delivery: string): string {
  return `deliver-${dataset}-${delivery}`;
}

/** The run that only migrates. All who need it share it, and none waits behind `flightgraph upgrade`, which has a longer id. */
export function upgradeWorkflowId(dataset: string): string {
  return `upgrade-${dataset}`;
}

/** The start of the ids of the workflows that wait to run a job's failed work again. */
export function failedWorkPrefix(dataset: string): string {
  return `failed-${dataset}-`;
}

/** Search attributes, all of type Keyword. A worker registers them where it may. */
export const SEARCH_ATTRIBUTES = {
  dataset: 'FlightgraphDataset',
  month: 'FlightgraphMonth',
  stage: 'FlightgraphStage',
  state: 'FlightgraphState',
} as const;

/** The values of the search attribute for the state. docs/operations.md says what each means. */
export type ShownState = 'running' | 'failed' | 'done' | 'incomplete' | 'cancelled';

/** Runs a waiting workflow's failed stage again. */
export const RETRY_SIGNAL = 'retry';

/** Tells a month's workflow that the ledger has changed. */
export const REPLAN_SIGNAL = 'replan';

/** Tells a month's or a delivery's workflow that a job which wanted it was cancelled. */
export const STOP_SIGNAL = 'stop';

/** Tells the workflow that waits with failed work how a later job has fared at that work. */
export const SETTLED_SIGNAL = 'settled';

/** Answered with the workflow's WorkflowStage. */
export const STAGE_QUERY = 'stage';

/** The `type` of a failure in Temporal. Histories hold these, so none can change. */
export const FAILURE_TYPES = {
  /** An error that may pass, and that has lasted longer than `retryForMs`. */
  transient: 'TransientError',
  /** The activity took its worker down with it, again and again. */
  stalled: 'Stalled',
  /** The name of LoadGoneError. */
  loadGone: 'LoadGoneError',
  /** A workflow was started with an input that its schema refuses. */
  badRequest: 'BadRequest',
  /** A workflow gave up on a stage. */
  stageFailed: 'StageFailed',
  /** A workflow came to its end, and some of its months failed. The failure's detail is the outcome. */
  someFailed: 'SomeFailed',
} as const;

/** Whether trying again with nothing changed cannot help. A failure with no type is a timeout, which may pass. */
export function isPermanent(type: string | null | undefined): boolean {
  return typeof type === 'string' && type !== FAILURE_TYPES.transient && type !== FAILURE_TYPES.stalled;
}

/** What a stage's failure carries: how far it had come, and the code of its error. */
export function detailsOf(failure: { details?: unknown[] | null } | undefined): { progress?: string; coded?: Coded } {
  const [progress, coded] = (failure?.details ?? []) as [(string | null)?, Coded?];
  return { progress: progress ?? undefined, coded };
}
