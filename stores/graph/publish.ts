import { type Kind, KINDS } from '../../model/kinds.ts';
import type { Load } from '../../model/ledger/load.ts';
import type { Route } from '../../model/network/network.ts';
import { ROUTE_SUMS } from '../../model/network/routes.ts';
import { MissingNodesError } from './edges.ts';
import type { Graph, RunStatement } from './graph.ts';
import { loadGone } from './loads.ts';
import { withDatasetLock } from './schema.ts';

/** A city's bikes make several hundred thousand routes a month. They are sent in parts, inside the one transaction. */
const ROUTES_A_STATEMENT = 20_000;

/** In one transaction, the load and its ROUTEs take the place of the month's published ones. */
export function publishLoad(graph: Graph, load: Load, routes: Route[]): Promise<void> {
  const { id, dataset, month } = load;
  const publish = async (run: RunStatement): Promise<void> => {
    const [current] = await run<Pick<Load, 'state'>>('MATCH (l:Load {id: $id}) RETURN l.state AS state', { id });
    if (current?.state === 'published') return;
    if (current?.state !== 'loading') throw loadGone(id);

    const replaced = await run<{ id: string }>(
      "MATCH (l:Load {dataset: $dataset, month: $month, state: 'published'}) RETURN l.id AS id",
      { dataset, month },
    );
    for (const old of replaced) await withdraw(run, dataset, old.id);
    for (let start = 0; start < routes.length; start += ROUTES_A_STATEMENT) {
      await createRoutes(run, load, routes.slice(start, start + ROUTES_A_STATEMENT));
    }
    await run(
      `MATCH (d:Dataset {name: $dataset}), (l:Load {id: $id})
       SET l.state = 'published', l.routes = toInteger($routes), l.publishedAt = toString(datetime()), d.loads = d.loads + $id`,
      { id, dataset, routes: routes.length },
    );
  };
  return withDatasetLock(graph, dataset, publish, routes.length);
}

async function createRoutes(run: RunStatement, { id, dataset, month, kind }: Load, routes: Route[]): Promise<void> {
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

function distanceOf({ wholeDistances }: Kind, value: string): string {
  return wholeDistances ? `toInteger(${value})` : value;
}

/** Takes a published load out of every reader's sight, with nothing in its place. */
export function unpublishLoad(graph: Graph, { dataset, id, routes }: Load): Promise<void> {
  return withDatasetLock(graph, dataset, (run) => withdraw(run, dataset, id), routes);
}

async function withdraw(run: RunStatement, dataset: string, id: string): Promise<void> {
  await run('MATCH ()-[r:ROUTE]->() USING INDEX r:ROUTE(load) WHERE r.load = $id DELETE r', { id });
  await run(
    `MATCH (d:Dataset {name: $dataset}), (l:Load {id: $id})
     SET l.state = 'replaced', d.loads = [other IN d.loads WHERE other <> $id]`,
    { id, dataset },
  );
}

/** Sets the distance of the ROUTEs that report none, after coordinates have changed. */
export async function rederiveDistances(
  graph: Graph,
  dataset: string,
  kind: Kind,
  distanceBetween: (origin: string, destination: string) => number | null,
): Promise<void> {
  const { nodeLabel } = kind;
  const unreported = '(r.distanceDerived OR r.distance IS NULL)';
  const pairs = await graph.read<{ origin: string; destination: string }>(
    `MATCH (a:${nodeLabel} {dataset: $dataset})-[r:ROUTE]->(b) WHERE ${unreported}
     RETURN DISTINCT a.code AS origin, b.code AS destination`,
    { dataset },
  );
  await graph.commit(
    `UNWIND $pairs AS pair
     CALL (pair) {
       MATCH (:${nodeLabel} {dataset: $dataset, code: pair[0]})-[r:ROUTE]->(:${nodeLabel} {dataset: $dataset, code: pair[1]})
       WHERE ${unreported}
       SET r.distance = ${distanceOf(kind, 'pair[2]')}, r.distanceDerived = pair[2] IS NOT NULL
     } IN TRANSACTIONS OF 500 ROWS`,
    {
      dataset,
      pairs: pairs.map(({ origin, destination }) => [origin, destination, distanceBetween(origin, destination)]),
    },
  );
}
