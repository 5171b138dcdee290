import type { Month } from '../../model/calendar/month.ts';
import type { ArchiveRequest, Scope } from '../../model/exchange/requests.ts';
import type { RunRow } from '../../model/records/archive.ts';
import { listLoads } from '../../stores/graph/loads.ts';
import type { ActivityContext } from '../context.ts';

/** Runs the catalog on a period and archives the results. */
export function archiveRun(request: ArchiveRequest, context: ActivityContext): Promise<RunRow> {
  const { stores, version, analysisPool, limitHeavyWork, signal, onProgress } = context;
  return limitHeavyWork(() => analysisPool.run({ request, config: stores.config, version }, signal, onProgress));
}

export async function latestMonth({ dataset }: Scope, { stores }: ActivityContext): Promise<Month | null> {
  return (await listLoads(stores.graph, dataset)).findLast(({ state }) => state === 'published')?.month ?? null;
}
