import { setTimeout as sleep } from 'node:timers/promises';
import { describeMonths } from '../../model/calendar/month.ts';
import { includesMonth, type Period } from '../../model/calendar/period.ts';
import { codeOf, FlightgraphError } from '../../model/errors.ts';
import { KINDS } from '../../model/kinds.ts';
import { hasCurrentSums, type Load, MOST_ROUTES_AT_ONCE } from '../../model/ledger/load.ts';
import type { Place, Route } from '../../model/network/network.ts';
import { countedRoute, ROUTE_SUMS, RouteAdder } from '../../model/network/routes.ts';
import { assertKnownFormat } from '../../model/schema.ts';
import { sumOf } from '../../util/arithmetic.ts';
import type { Summaries } from '../disk/summaries.ts';
import type { Graph } from './graph.ts';
import { readNodes } from './nodes.ts';

const ATTEMPTS = 12;

/** A city's bikes have nearly as many routes as trips. DuckDB adds those up in a tenth of the time that Neo4j takes to send them. */
const MANY_ROUTES = 50_000;
const FEW_EDGES_A_ROUTE = 20;

/** A period as it was published at one moment. */
export interface Snapshot<Held = Load> {
  loads: Held[];
  /** All of the dataset's nodes. */
  places: Place[];
  /** One for each pair, summed over the months. Null where the Parquet files give them sooner. */
  routes: Route[] | null;
}

/** The published loads by month, or null when one of them was deleted while they were read. */
async function publishedLoads(graph: Graph, dataset: string): Promise<Load[] | null> {
  const [row] = await graph.read<{ format: number; ids: string[]; loads: Load[] }>(
    `MATCH (d:Dataset {name: $dataset}) WITH d.format AS format, d.loads AS ids
     RETURN format, ids, COLLECT { MATCH (l:Load) WHERE l.id IN ids RETURN properties(l) ORDER BY l.month } AS loads`,
    { dataset },
  );
  if (!row) return [];
  assertKnownFormat(row.format, `The dataset "${dataset}" in Neo4j`);
  return row.loads.length === row.ids.length ? row.loads : null;
}

/**
 * Neo4j lets a running read see part of a commit. So this reads which loads are published, then their ROUTEs, and
 * starts again unless the ROUTEs add up to what the loads declare and the same loads are still published. With no `summaries`,
 * it leaves the ROUTEs alone.
 */
export async function readSnapshot(
  graph: Graph,
  summaries: Summaries | null,
  dataset: string,
  period: Period | undefined,
): Promise<Snapshot> {
  const inPeriod = async (): Promise<Load[] | undefined> =>
    (await publishedLoads(graph, dataset))?.filter(({ month }) => !period || includesMonth(period, month));
  let loads: Load[] | undefined;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    if (attempt > 0) await sleep(50 * attempt);
    try {
      loads = await inPeriod();
      const snapshot = loads && (await readWhole(graph, summaries, dataset, loads));
      if (snapshot && idsOf(await inPeriod()) === idsOf(loads)) return snapshot;
    } catch (error) {
      if (codeOf(error) !== 'Neo.ClientError.Statement.EntityNotFound') throw error;
    }
  }
  const months = describeMonths((loads ?? []).map(({ month }) => month)) || `the dataset "${dataset}"`;
  throw new FlightgraphError(
    `The ROUTEs of ${months} in Neo4j do not add up to what was published, so another program has changed them. Load them again with \`flightgraph backfill FROM TO --only all\`.`,
    'damaged',
    { location: 'Neo4j' },
  );
}

function idsOf(loads: Load[] | undefined): string | undefined {
  return loads?.map(({ id }) => id).join();
}

async function readWhole(
  graph: Graph,
  summaries: Summaries | null,
  dataset: string,
  loads: Load[],
): Promise<Snapshot | null> {
  const [first] = loads;
  if (!first) return { loads, places: [], routes: [] };
  const declared = { routes: sumOf(loads, (load) => load.routes), edges: sumOf(loads, (load) => load.edges) };
  const isLarge = loads.some(({ routes }) => routes > MOST_ROUTES_AT_ONCE);
  const areOutdated = !loads.every(hasCurrentSums);
  if (
    !summaries ||
    isLarge ||
    areOutdated ||
    (declared.routes > MANY_ROUTES && declared.edges < FEW_EDGES_A_ROUTE * declared.routes)
  ) {
    return { loads, places: await readNodes(graph, dataset, KINDS[first.kind]), routes: null };
  }
  const [places, routes] = await Promise.all([
    readNodes(graph, dataset, KINDS[first.kind]),
    readRouteSums(graph, summaries, loads),
  ]);
  return routes && { loads, places, routes };
}

// Reads the ROUTEs of some loads. The driver takes far longer to decode a month's than Neo4j takes to find them, so those
// of a load that is read alone are kept as its summary.

type Pair = [origin: string, destination: string, flights: number, distance: number | null, ...sums: (number | null)[]];

const ROUTES_OF_LOADS = 'MATCH (a)-[r:ROUTE]->(b) USING INDEX r:ROUTE(load) WHERE r.load IN $ids';
const SUMS = ROUTE_SUMS.map((name) => `CASE count(r.${name}) WHEN 0 THEN null ELSE toFloat(sum(r.${name})) END`);

/** One record of floats is decoded several times faster than a record of integers for each route. */
const PAIRS = `${ROUTES_OF_LOADS}
  WITH a, b, count(r) AS months, sum(r.flights) AS flights,
    [toFloat(max(CASE WHEN NOT r.distanceDerived THEN r.distance END)), ${SUMS.join(', ')}] AS figures
  RETURN sum(months) AS routes, sum(flights) AS edges, collect([a.code, b.code, toFloat(flights)] + figures) AS pairs`;

const TOTALS = `${ROUTES_OF_LOADS} RETURN count(r) AS routes, sum(r.flights) AS edges`;

/** Summed over the loads, with no derived distance. Null unless the graph's ROUTEs add up to what the loads declare. */
export async function readRouteSums(graph: Graph, summaries: Summaries, loads: Load[]): Promise<Route[] | null> {
  const keyOf = ({ id, parquet }: Load): unknown => [PAIRS, id, parquet];
  const sums = new RouteAdder();
  const unknown: Load[] = [];
  for (const load of loads) {
    const kept = await summaries.find<Pair[]>(keyOf(load));
    if (kept) sums.add(kept.map(routeOf));
    else unknown.push(load);
  }
  const known = loads.filter((load) => !unknown.includes(load));
  const [isIntact, pairs] = await Promise.all([readChecked(graph, TOTALS, known), readChecked(graph, PAIRS, unknown)]);
  if (!isIntact || !pairs) return null;
  const [alone, ...others] = unknown;
  if (alone && others.length === 0) await summaries.keep(keyOf(alone), pairs);
  return sums.add(pairs.map(routeOf)).routes;
}

async function readChecked(graph: Graph, cypher: string, loads: Load[]): Promise<Pair[] | null> {
  if (loads.length === 0) return [];
  const ids = loads.map(({ id }) => id);
  const [found] = await graph.read<{ routes: number; edges: number; pairs?: Pair[] }>(cypher, { ids });
  const addsUp = (count: 'routes' | 'edges'): boolean => found?.[count] === sumOf(loads, (load) => load[count]);
  return addsUp('routes') && addsUp('edges') ? (found?.pairs ?? []) : null;
}

function routeOf(pair: Pair): Route {
  const route = countedRoute(pair[0], pair[1], pair[2]);
  route.distance = pair[3];
  ROUTE_SUMS.forEach((name, index) => (route[name] = pair[index + 4] as number | null));
  return route;
}
