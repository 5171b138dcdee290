// The ROUTEs of a load: one for each pair of places, with its sums.
import type { OnProgress } from '../../model/exchange/progress.ts';
import { type Kind, KINDS } from '../../model/kinds.ts';
import type { Load } from '../../model/ledger/load.ts';
import type { Route } from '../../model/network/network.ts';
import { ROUTE_SUMS } from '../../model/network/routes.ts';
import { MissingNodesError } from './edges.ts';
import { Graph, type RunStatement } from './graph.ts';
import { loadGone } from './loads.ts';

const WRITE_BATCH = 10_000;

export async function createRoutes(
  run: RunStatement,
  { id, dataset, month, kind }: Load,
  routes: Route[],
): Promise<void> {
  const { nodeLabel, node } = KINDS[kind];
  const counts = (['flights', ...ROUTE_SUMS] as const).filter((name) => routes.some((route) => route[name] !== null));
  const properties = counts.map((name, index) => `${name}: toInteger(route[${index + 4}])`);
  const [written] = await run<{ routes: number }>(
    `UNWIND $routes AS route
     MATCH (a:${nodeLabel} {dataset: $dataset, code: route[0]})
     MATCH (b:${nodeLabel} {dataset: $dataset, code: route[1]})
     CREATE (a)-[:ROUTE {load: $id, month: $month, distance: ${distanceOf(KINDS[kind], 'route[2]')},
       distanceDerived: route[3], ${properties.join(', ')}}]->(b)
     RETURN count(*) AS routes`,
    {
      id,
      dataset,
      month,
      routes: routes.map((route) => [
        ...[route.origin, route.destination, route.distance, route.distanceDerived],
        ...counts.map((name) => route[name]),
      ]),
    },
  );
  if (written?.routes !== routes.length)
    throw new MissingNodesError(`Some ${node}s of ${month} are missing from Neo4j.`);
}

/**
 * Writes the ROUTEs of a load that is too large for one transaction, ahead of its publishing. The load's `routes` counts
 * those that are committed, and they come in a fixed order. So another attempt goes on from there, and writes none twice.
 */
export async function writeRoutesAhead(
  graph: Graph,
  load: Load,
  routes: Route[],
  onProgress: OnProgress,
  signal: AbortSignal,
): Promise<void> {
  const { id } = load;
  for (let written = 0; written < routes.length;) {
    onProgress(written, routes.length);
    signal.throwIfAborted();
    written = await graph.write(async (run) => {
      const [now] = await run<Pick<Load, 'state' | 'routes'>>(
        'MATCH (l:Load {id: $id}) SET l.lock = true REMOVE l.lock RETURN l.state AS state, l.routes AS routes',
        { id },
      );
      if (now?.state !== 'loading' && now?.state !== 'published') throw loadGone(id);
      const batch = routes.slice(now.routes, now.routes + WRITE_BATCH);
      if (batch.length === 0) return routes.length;
      await createRoutes(run, load, batch);
      await run('MATCH (l:Load {id: $id}) SET l.routes = l.routes + toInteger($count)', { id, count: batch.length });
      return now.routes + batch.length;
    }, WRITE_BATCH);
  }
}

/** Sets the distance of the ROUTEs that report none, after coordinates have changed. It takes one origin at a time. */
export async function rederiveDistances(
  graph: Graph,
  dataset: string,
  kind: Kind,
  distanceBetween: (origin: string, destination: string) => number | null,
): Promise<void> {
  const unreported = '-[r:ROUTE]->(b) WHERE r.distanceDerived OR r.distance IS NULL';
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

function distanceOf({ wholeDistances }: Kind, value: string): string {
  return wholeDistances ? `toInteger(${value})` : value;
}
