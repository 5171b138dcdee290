import type { MonthRequest } from '../../model/exchange/requests.ts';
import { type KindName, KINDS } from '../../model/kinds.ts';
import { contentsOf, decideMonth, enterDecision } from '../../model/ledger/month-plan.ts';
import { readMonthManifest } from '../../stores/bucket/clean.ts';
import { readLedger, updateLedger } from '../../stores/bucket/ledger.ts';
import { abandonLoads, listLoads, openLoad, repointLoad } from '../../stores/graph/loads.ts';
import { unpublishLoad } from '../../stores/graph/publish.ts';
import { ensureSchema } from '../../stores/graph/schema.ts';
import type { ActivityContext } from '../context.ts';

type MonthPlan =
  | { action: 'load'; load: string; kind: KindName; routesOnly: boolean; flights: number; rejected: number }
  | { action: 'keep'; flights: number; rejected: number }
  | { action: 'remove' };

/** Compares the ledger with the graph, and opens the load that the month needs, if any. */
export async function plan(
  { dataset, month, redo }: MonthRequest,
  { stores: { bucket, graph } }: ActivityContext,
): Promise<MonthPlan> {
  const ledger = await readLedger(bucket, dataset);
  // Abandoning comes before the look at what is published, so that no load of a removed month can be published after it.
  if (ledger.months[month]?.removed) await abandonLoads(graph, dataset, month);
  const published = (await listLoads(graph, dataset, month)).find(({ state }) => state === 'published');
  const decision = decideMonth(ledger, month, published, redo);
  await updateLedger(bucket, dataset, (latest) => enterDecision(latest, month, decision));
  if (decision.action === 'remove') {
    if (published) await unpublishLoad(graph, published);
    return decision;
  }

  const { kind, accepted, routesOnly } = decision;
  await ensureSchema(graph, KINDS[kind]);
  const contents = contentsOf(await readMonthManifest(bucket, dataset, month, accepted.reading), routesOnly);
  const figures = { flights: contents.flights, rejected: accepted.rejected };
  if (decision.action === 'keep') {
    await abandonLoads(graph, dataset, month);
    await repointLoad(graph, decision.published, contents);
    return { action: 'keep', ...figures };
  }
  const { id } = await openLoad(graph, dataset, month, contents);
  return { action: 'load', load: id, kind, routesOnly, ...figures };
}
