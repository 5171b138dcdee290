import type { Month } from '../calendar/month.ts';

/** One id for each month, so Temporal never runs two workflows on it. */
export function monthWorkflowId(dataset: string, month: Month): string {
  return `ingest-${dataset}-${month}`;
}

export function deliveryWorkflowId(dataset: string, delivery: string): string {
  return `deliver-${dataset}-${delivery}`;
}

/** The run that only migrates. All who need it share it, and none waits behind `flightgraph upgrade`, which has another id. */
export function upgradeWorkflowId(dataset: string): string {
  return `upgrade-${dataset}`;
}

/** Search attributes, all of type Keyword. A worker registers them where it may. */
export const SEARCH_ATTRIBUTES = {
  dataset: 'FlightgraphDataset',
  month: 'FlightgraphMonth',
  stage: 'FlightgraphStage',
  state: 'FlightgraphState',
} as const;

/** Runs a waiting workflow's failed stage again. */
export const RETRY_SIGNAL = 'retry';

/** Tells a month's workflow that the ledger has changed. */
export const REPLAN_SIGNAL = 'replan';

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
