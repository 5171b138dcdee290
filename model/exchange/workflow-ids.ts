import type { Month } from '../calendar/month.ts';

/** One id for each month, so Temporal never runs two workflows on it. */
export function monthWorkflowId(dataset: string, month: Month): string {
  return `ingest-${dataset}-${month}`;
}

export function deliveryWorkflowId(dataset: string, delivery: string): string {
  return `deliver-${dataset}-${delivery}`;
}

/** Search attributes, all of type Keyword. A worker registers them where it may. */
export const SEARCH_ATTRIBUTES = {
  dataset: 'FlightgraphDataset',
  month: 'FlightgraphMonth',
  stage: 'FlightgraphStage',
  state: 'FlightgraphState',
} as const;
