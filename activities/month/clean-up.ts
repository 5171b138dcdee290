import { activityInfo, getClient } from '@temporalio/activity';
import type { MonthRequest } from '../../model/exchange/requests.ts';
import { monthWorkflowId } from '../../model/exchange/workflow-ids.ts';
import { KINDS } from '../../model/kinds.ts';
import { committedEdges } from '../../model/ledger/load.ts';
import { describeOpen } from '../../monitoring/workflow-runs.ts';
import { deleteLoad } from '../../stores/graph/edges.ts';
import { abandonLoads, listLoads } from '../../stores/graph/loads.ts';
import { pruneNodes } from '../../stores/graph/nodes.ts';
import { sumOf } from '../../util/sum.ts';
import type { ActivityContext } from '../context.ts';

/**
 * The one place where loads are deleted: the month's replaced and abandoned ones, and then the nodes that have no edge.
 * With `abandon`, an unfinished load goes too, unless another workflow of the month is at work and will see to it.
 */
export async function cleanUp(
  { dataset, month, abandon }: MonthRequest & { abandon?: boolean },
  { stores: { graph }, signal, onProgress }: ActivityContext,
): Promise<void> {
  if (abandon) {
    const owner = monthWorkflowId(dataset, month);
    if (activityInfo().workflowExecution?.workflowId !== owner && (await describeOpen(getClient(), owner))) return;
    await abandonLoads(graph, dataset, month);
  }
  const dead = (await listLoads(graph, dataset, month)).filter(({ state }) =>
    ['replaced', 'abandoned'].includes(state),
  );
  const total = sumOf(dead, (load) => committedEdges(load));
  let done = 0;
  for (const load of dead) await deleteLoad(graph, load, (edges) => onProgress((done += edges), total), signal);
  for (const kind of Object.values(KINDS)) await pruneNodes(graph, dataset, kind);
}

/** The name under which the histories of `tidyUp` know a clean-up with `abandon`. */
export function clearOrphans(request: MonthRequest, context: ActivityContext): Promise<void> {
  return cleanUp({ ...request, abandon: true }, context);
}
