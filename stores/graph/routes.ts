// The ROUTEs of a load: one for each pair of places, with its sums.
import { type Kind, KINDS } from '../../model/kinds.ts';
import { type Load, MOST_ROUTES_AT_ONCE } from '../../model/ledger/load.ts';
import type { Route } from '../../model/network/network.ts';
import { ROUTE_SUMS, SUMS_VERSION } from '../../model/network/routes.ts';
import type { OnProgress } from '../../model/workflow/progress.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { allEnded } from '../../util/async.ts';
import { commitIf, matchOfLoad, missingNodes, WRITERS } from './edges.ts';
import type { CypherParameters, Graph, RunStatement } from './graph.ts';
import { liveLoad, loadGone } from './loads.ts';
import { withDatasetLock } from './schema.ts';

const WRITE_BATCH = 10_000;

/** A statement that creates ROUTEs and gives their number as `created`, with its parameters. */
function creation({ id, dataset, month, kind }: Load, routes: Route[]): [cypher: string, CypherParameters] {
  const { nodeLabel } = KINDS[kind];
  const counts = (['flights', ...ROUTE_SUMS] as const).filter((name) => routes.some((route) => route[name] !== null));
  const properties = counts.map((name, index) => `${name}: toInteger(route[${index + 3}])`);
  const origins = new Map<string, unknown[][]>();
  for (const route of routes) {
    const leaving = origins.get(route.origin) ?? [];
    leaving.push([route.destination, route.distance, route.distanceDerived, ...counts.map((name) => route[name])]);
    origins.set(route.origin, leaving);
  }
  const cypher = `
    UNWIND $origins AS origin
    MATCH (a:${nodeLabel} {dataset: $dataset, code: origin[0]})
    UNWIND origin[1] AS route
    MATCH (b:${nodeLabel} {dataset: $dataset, code: route[0]})
    CREATE (a)-[:ROUTE {load: $load, month: $month, distance: ${distanceOf(KINDS[kind], 'route[1]')},
      distanceDerived: route[2], ${properties.join(', ')}}]->(b)
    RETURN count(*) AS created`;
  return [cypher, { load: id, dataset, month, origins: [...origins] }];
}

export async function createRoutes(run: RunStatement, load: Load, routes: Route[]): Promise<void> {
  const [written] = await run<{ created: number }>(...creation(load, routes));
  if (written?.created !== routes.length) throw missingNodes(load);
}

/**
 * Writes the ROUTEs of a load that is too large for one transaction, ahead of its publishing. They come in a fixed order,
 * and each batch commits with its marker, as a batch of edges does. So no attempt writes one twice.
 */
export async function writeRoutesAhead(
  graph: Graph,
  load: Load,
  batches: AsyncGenerator<[number, Route[]]>,
  onProgress: OnProgress,
  signal: AbortSignal,
): Promise<void> {
  const committed = routeBatchesOf(load);
  let edges = 0;
  // A writer that fails closes the generator, which ends the other one after its batch.
  const write = async (): Promise<void> => {
    for await (const [number, batch] of batches) {
      signal.throwIfAborted();
      const [cypher, parameters] = creation(load, batch);
      const isWritten =
        committed.includes(number) ||
        (await commitIf(
          graph,
          `CALL () { ${cypher} }
           OPTIONAL MATCH (l:Load {id: $load})
           SET l.routeBatches = coalesce(l.routeBatches, toIntegerList($committed)) + toInteger($batch), l.routes = l.routes + created`,
          "l.state = 'loading' AND created = $rows AND single(b IN l.routeBatches WHERE b = $batch)",
          { ...parameters, committed, batch: number, rows: batch.length },
        ));
      if (!isWritten && !routeBatchesOf(await liveLoad(graph, load.id)).includes(number)) throw missingNodes(load);
      onProgress((edges += sumOf(batch, ({ flights }) => flights)), load.edges);
    }
  };
  await allEnded(Array.from({ length: WRITERS }, write));
}

/** A load without these markers has had its batches written one after the other. */
function routeBatchesOf({ routeBatches, routes }: Load): number[] {
  return routeBatches ?? Array.from({ length: Math.ceil(routes / WRITE_BATCH) }, (_, number) => number);
}

/** Sets the distance of the ROUTEs and CONNECTS that report none, after coordinates have changed. It takes one origin at a time. */
export async function rederiveDistances(
  graph: Graph,
  dataset: string,
  kind: Kind,
  distanceBetween: (origin: string, destination: string) => number | null,
): Promise<void> {
  const unreported =
    '-[r:ROUTE|CONNECTS]->(b) WHERE (r.distanceDerived OR r.distance IS NULL) AND coalesce(r.month, r.lastMonth) IS NOT NULL';
  const origins = await graph.read<{ origin: string }>(
    `MATCH (a:${kind.nodeLabel} {dataset: $dataset}) WHERE EXISTS { MATCH (a)${unreported} } RETURN a.code AS origin`,
    { dataset },
  );
  const fromOrigin = `MATCH (:${kind.nodeLabel} {dataset: $dataset, code: $origin})${unreported}`;
  for (const { origin } of origins) {
    const [row] = await graph.read<{ codes: string[] }>(`${fromOrigin} RETURN collect(DISTINCT b.code) AS codes`, {
      dataset,
      origin,
    });
    const distances = Object.fromEntries((row?.codes ?? []).map((code) => [code, distanceBetween(origin, code)]));
    await graph.commit(
      `${fromOrigin} WITH r, $distances[b.code] AS distance
       CALL (r, distance) {
         SET r.distance = ${distanceOf(kind, 'distance')}, r.distanceDerived = distance IS NOT NULL
       } IN TRANSACTIONS OF ${WRITE_BATCH} ROWS`,
      { dataset, origin, distances },
    );
  }
}

/** Gives a load's ROUTEs these sums, and then notes that on the load. Until then, readers take the sums from its Parquet file. */
export async function renewSums(graph: Graph, { id, dataset, state }: Load, routes: Route[]): Promise<void> {
  // The CONNECTS then have to be added up anew.
  await graph.commit('MATCH (d:Dataset {name: $dataset}) REMOVE d.connected, d.connecting, d.connectedUpTo', {
    dataset,
  });
  const assignments = ROUTE_SUMS.map((name, index) => `r.${name} = toInteger(sums[${index}])`);
  for (let start = 0; start < routes.length; start += WRITE_BATCH) {
    const batch = routes.slice(start, start + WRITE_BATCH);
    const sums = Object.fromEntries(
      batch.map((route) => [`${route.origin}\n${route.destination}`, ROUTE_SUMS.map((name) => route[name])]),
    );
    await graph.commit(
      `MATCH (a)-[r:ROUTE]->(b) USING INDEX r:ROUTE(load) WHERE r.load = $id
       WITH r, $sums[a.code + '\\n' + b.code] AS sums WHERE sums IS NOT NULL
       SET ${assignments.join(', ')}`,
      { id, sums },
    );
  }
  if (state === 'published') await graph.commit(`MATCH (l:Load {id: $id}) SET l.sumsVersion = ${SUMS_VERSION}`, { id });
}

function distanceOf({ wholeDistances }: Kind, value: string): string {
  return wholeDistances ? `toInteger(${value})` : value;
}

/** The load and its ROUTEs take the place of the month's published ones. For readers, that is one step. */
export async function publishLoad(
  graph: Graph,
  load: Load,
  chunks: AsyncIterable<Route[]>,
  onProgress: OnProgress,
  signal: AbortSignal,
): Promise<void> {
  const { id, dataset, month } = load;
  // These end up as all routes of a small load, and none of a large one.
  const unwritten: Route[] = [];
  let [routes, batch] = [0, 0];
  async function* batchesAhead(): AsyncGenerator<[number, Route[]]> {
    const taken = function* (least: number): Generator<[number, Route[]]> {
      while (routes > MOST_ROUTES_AT_ONCE && unwritten.length >= least)
        yield [batch++, unwritten.splice(0, WRITE_BATCH)];
    };
    for await (const chunk of chunks) {
      unwritten.push(...chunk);
      routes += chunk.length;
      yield* taken(WRITE_BATCH);
    }
    yield* taken(1);
  }
  await writeRoutesAhead(graph, load, batchesAhead(), onProgress, signal);
  const swap = async (run: RunStatement): Promise<void> => {
    const [current] = await run<Pick<Load, 'state'>>('MATCH (l:Load {id: $id}) RETURN l.state AS state', { id });
    if (current?.state === 'published') return;
    if (current?.state !== 'loading') throw loadGone(id);

    const replaced = await run<Pick<Load, 'id' | 'routes'>>(
      "MATCH (l:Load {dataset: $dataset, month: $month, state: 'published'}) RETURN l.id AS id, l.routes AS routes",
      { dataset, month },
    );
    for (const old of replaced) await withdraw(run, dataset, old);
    if (unwritten.length > 0) await createRoutes(run, load, unwritten);
    await run(
      `MATCH (d:Dataset {name: $dataset}), (l:Load {id: $id})
       SET l.state = 'published', l.routes = toInteger($routes), l.sumsVersion = ${SUMS_VERSION},
         l.publishedAt = toString(datetime()), d.loads = d.loads + $id`,
      { id, dataset, routes },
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
