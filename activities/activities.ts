import type { Stores } from '../stores/stores.ts';
import { type AnalyzeActivities, analyzeActivities } from './analyze.ts';
import { type BackfillActivities, backfillActivities } from './backfill.ts';
import { type DeliveryActivities, deliveryActivities } from './delivery.ts';
import { type DownloadActivities, downloadActivities } from './download.ts';
import { type FailureActivities, failureActivities } from './failures.ts';
import { type FollowActivities, followActivities } from './follow.ts';
import { type MonthActivities, monthActivities } from './month.ts';
import { Turns } from './turns.ts';

/** Reading, loading and analysing each take a few hundred megabytes, so a worker runs only this many at once. */
const HEAVY_STAGES = 2;

export interface WorkerFacts {
  version: string;
  btsUrl?: string;
  /** Whether the namespace has flightgraph's search attributes. A workflow that sets an unknown one is stuck. */
  searchable: boolean;
}

export interface Activities
  extends
    DeliveryActivities,
    MonthActivities,
    AnalyzeActivities,
    BackfillActivities,
    DownloadActivities,
    FailureActivities,
    FollowActivities {
  isSearchable: () => Promise<boolean>;
}

export function createActivities(stores: Stores, { version, btsUrl, searchable }: WorkerFacts): Activities {
  const heavy = new Turns(HEAVY_STAGES);
  return {
    ...deliveryActivities(stores, heavy),
    ...monthActivities(stores, heavy),
    ...analyzeActivities(stores, heavy, version),
    ...backfillActivities(stores),
    ...downloadActivities(stores, btsUrl),
    ...failureActivities(stores),
    ...followActivities(),
    isSearchable: () => Promise.resolve(searchable),
  };
}
