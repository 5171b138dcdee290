import { KINDS } from '../../model/kinds.ts';
import type { MonthRequest } from '../../model/exchange/requests.ts';
import { deleteLoad } from '../../stores/graph/edges.ts';
import type { Graph } from '../../stores/graph/graph.ts';
import { abandonLoads, listLoads } from '../../stores/graph/loads.ts';
import { pruneNodes } from '../../stores/graph/nodes.ts';
import type { StageContext } from '../stage.ts';

export async function cleanUp(
  graph: Graph,
  { dataset, month, abandon }: MonthRequest & { abandon?: boolean },
  { signal, onProgress }: StageContext,
): Promise<void> {
  if (abandon) await abandonLoads(graph, dataset, month);
  const loads = (await listLoads(graph, dataset)).filter((load) => load.month === month);
  const dead = loads.filter(({ state }) => state === 'replaced' || state === 'abandoned');
  const total = dead.reduce((sum, load) => sum + Math.min(load.batches.length * load.batchSize, load.edges), 0);
  let done = 0;
  for (const load of dead) await deleteLoad(graph, load, (edges) => onProgress((done += edges), total), signal);
  for (const kind of Object.values(KINDS)) await pruneNodes(graph, dataset, kind);
}
