import { randomBytes } from 'node:crypto';
import type { Month } from '../../model/calendar/month.ts';
import { LoadGoneError } from '../../model/errors.ts';
import type { Load, LoadContents } from '../../model/ledger/load.ts';
import { assertKnownFormat } from '../../model/schema.ts';
import type { Graph, RunStatement } from './graph.ts';
import { withDatasetLock } from './schema.ts';

/** Every load of a dataset, or of one of its months, in any state, by month. */
export async function listLoads(graph: Graph, dataset: string, month?: Month): Promise<Load[]> {
  const [row] = await graph.read<{ format: number; loads: Load[] }>(
    `MATCH (d:Dataset {name: $dataset})
     RETURN d.format AS format, COLLECT { MATCH (l:Load {dataset: $dataset}) WHERE l.month = coalesce($month, l.month) RETURN properties(l) ORDER BY l.month } AS loads`,
    { dataset, month: month ?? null },
  );
  if (row) assertKnownFormat(row.format, `The dataset "${dataset}" in Neo4j`);
  return row?.loads ?? [];
}

export async function publishedLoads(graph: Graph, dataset: string, month?: Month): Promise<Load[]> {
  return (await listLoads(graph, dataset, month)).filter(({ state }) => state === 'published');
}

/** The load, which must still be under way or published. */
export async function liveLoad(graph: Graph, id: string): Promise<Load> {
  const [row] = await graph.read<{ load: Load }>('MATCH (l:Load {id: $id}) RETURN properties(l) AS load', { id });
  if (row?.load.state !== 'loading' && row?.load.state !== 'published') throw loadGone(id);
  return row.load;
}

export function loadGone(id: string): LoadGoneError {
  return new LoadGoneError(`Load ${id} was abandoned or replaced.`);
}

/** Takes up the month's unfinished load of the same file and properties, or else begins one. Any other unfinished load is abandoned. */
export function openLoad(graph: Graph, dataset: string, month: Month, contents: LoadContents): Promise<Load> {
  return withDatasetLock(graph, dataset, async (run) => {
    const [unfinished] = await run<{ id: string }>(
      `MATCH (l:Load {dataset: $dataset, month: $month, state: 'loading'})
       WHERE l.parquet = $contents.parquet AND l.routesOnly = $contents.routesOnly
         AND coalesce(l.properties, '[]') = coalesce($contents.properties, '[]') AND l.hasOldZones IS NULL
       RETURN l.id AS id`,
      { dataset, month, contents },
    );
    // Every edge stores the id, so it is short.
    const id = unfinished?.id ?? randomBytes(6).toString('hex');
    await abandon(run, dataset, month, id);
    const [row] = await run<{ load: Load }>(
      `MATCH (d:Dataset {name: $dataset}) SET d.kind = $contents.kind
       MERGE (l:Load {id: $id})
       ON CREATE SET l += $contents, l.dataset = $dataset, l.month = $month, l.state = 'loading', l.format = d.format,
         l.flights = toInteger($contents.flights), l.edges = toInteger($contents.edges),
         l.batchSize = toInteger($contents.batchSize), l.routes = 0, l.batches = [], l.fence = 0
       SET l.reading = $contents.reading
       RETURN properties(l) AS load`,
      { id, dataset, month, contents },
    );
    if (!row) throw loadGone(id);
    return row.load;
  });
}

/** Points a load at another file of the very same flights, such as the zip of a CSV. */
export async function repointLoad(
  graph: Graph,
  load: Load,
  { reading, parquet, columns, spares, hasAllSpares, isPartial }: LoadContents,
): Promise<void> {
  if (load.reading === reading && load.parquet === parquet && load.isPartial === isPartial) return;
  await graph.commit('MATCH (l:Load {id: $id, state: $state}) SET l += $contents', {
    id: load.id,
    state: load.state,
    contents: { reading, parquet, columns, spares, hasAllSpares, isPartial },
  });
}

/** From here on, no batch of the month's unfinished loads can commit. */
export function abandonLoads(graph: Graph, dataset: string, month: Month): Promise<void> {
  return withDatasetLock(graph, dataset, (run) => abandon(run, dataset, month, ''));
}

async function abandon(run: RunStatement, dataset: string, month: Month, except: string): Promise<void> {
  await run(
    `MATCH (l:Load {dataset: $dataset, month: $month, state: 'loading'}) WHERE l.id <> $except
     SET l.state = 'abandoned'`,
    { dataset, month, except },
  );
}

/** Draws a new fencing token, which shuts out every earlier attempt, and gives the load with its markers. */
export async function claimLoad(graph: Graph, id: string): Promise<Load> {
  const { records } = await graph.commit(
    'MATCH (l:Load {id: $id}) SET l.fence = l.fence + 1 RETURN properties(l) AS load',
    { id },
  );
  const load = records[0]?.get('load') as Load | undefined;
  if (load?.state !== 'loading' && load?.state !== 'published') throw loadGone(id);
  return load;
}
