import type { RunRow } from '../model/records/archive.ts';
import type { Month } from '../model/calendar/month.ts';
import type { AnalyzeRequest, Scope } from '../model/exchange/requests.ts';
import { listLoads } from '../stores/graph/loads.ts';
import type { Stores } from '../stores/stores.ts';
import { Analysts } from './analysts.ts';
import { stage } from './stage.ts';
import type { Turns } from './turns.ts';

export interface AnalyzeActivities {
  /** Runs the catalog and archives the results. `stamp` makes a second attempt write the same run. */
  archiveRun: (request: AnalyzeRequest & { stamp: string }) => Promise<RunRow>;
  latestMonth: (request: Scope) => Promise<Month | null>;
}

export function analyzeActivities(stores: Stores, heavy: Turns, version: string): AnalyzeActivities {
  const analysts = new Analysts();
  return {
    archiveRun: stage((request, context) =>
      heavy.take(context.signal, () => analysts.run({ request, config: stores.config, version }, context)),
    ),
    latestMonth: stage(
      async ({ dataset }) =>
        (await listLoads(stores.graph, dataset)).findLast(({ state }) => state === 'published')?.month ?? null,
    ),
  };
}
