import type { OnProgress } from '../../model/exchange/progress.ts';
import { type Load, MOST_ROUTES_AT_ONCE } from '../../model/ledger/load.ts';
import type { Route } from '../../model/network/network.ts';
import { matchOfLoad } from './edges.ts';
import type { Graph, RunStatement } from './graph.ts';
import { loadGone } from './loads.ts';
import { createRoutes, writeRoutesAhead } from './routes.ts';
import { withDatasetLock } from './schema.ts';

/** The load and its ROUTEs take the place of the month's published ones. For readers, that is one step. */
export async function publishLoad(
  graph: Graph,
  load: Load,
  routes: Route[],
  onProgress: OnProgress,
  signal: AbortSignal,
): Promise<void> {
  const { id, dataset, month } = load;
  const isLarge = routes.length > MOST_ROUTES_AT_ONCE;
  if (isLarge) await writeRoutesAhead(graph, load, routes, onProgress, signal);
  const swap = async (run: RunStatement): Promise<void> => {
    const [current] = await run<Pick<Load, 'state'>>('MATCH (l:Load {id: $id}) RETURN l.state AS state', { id });
    if (current?.state === 'published') return;
    if (current?.state !== 'loading') throw loadGone(id);

    const replaced = await run<Pick<Load, 'id' | 'routes'>>(
      "MATCH (l:Load {dataset: $dataset, month: $month, state: 'published'}) RETURN l.id AS id, l.routes AS routes",
      { dataset, month },
    );
    for (const old of replaced) await withdraw(run, dataset, old);
    if (!isLarge && routes.length > 0) await createRoutes(run, load, routes);
    await run(
      `MATCH (d:Dataset {name: $dataset}), (l:Load {id: $id})
       SET l.state = 'published', l.routes = toInteger($routes), l.publishedAt = toString(datetime()), d.loads = d.loads + $id`,
      { id, dataset, routes: routes.length },
    );
  };
  await withDatasetLock(graph, dataset, swap, MOST_ROUTES_AT_ONCE);
}

/** Takes a published load out of every reader's sight, with nothing in its place. */
export function unpublishLoad(graph: Graph, load: Load): Promise<void> {
  return withDatasetLock(graph, load.dataset, (run) => withdraw(run, load.dataset, load), MOST_ROUTES_AT_ONCE);
}

/** The ROUTEs of a large load are left for the clean-up. */
async function withdraw(
  run: RunStatement,
  dataset: string,
  { id, routes }: Pick<Load, 'id' | 'routes'>,
): Promise<void> {
  if (routes <= MOST_ROUTES_AT_ONCE) await run(`${matchOfLoad('ROUTE')} DELETE e`, { id });
  await run(
    `MATCH (d:Dataset {name: $dataset}), (l:Load {id: $id})
     SET l.state = 'replaced', d.loads = [other IN d.loads WHERE other <> $id]`,
    { id, dataset },
  );
}
