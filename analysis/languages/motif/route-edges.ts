import { allOf, type Condition, type Operator } from '../../../model/query/condition.ts';
import type { Route } from '../../../model/network/network.ts';
import type { Row } from '../../../model/query/table.ts';
import type { EdgeScans } from '../../../model/query/scans.ts';
import { at } from '../../../util/at.ts';

/** One scan fetches about this many edges: enough to pay for the scan, and few enough for a quick first row. */
const PAGE_EDGES = 20_000;
const PAGES_KEPT = 8;

export const routeKey = (origin: unknown, destination: unknown): string => `${String(origin)}\0${String(destination)}`;

/**
 * A function that gives one route's edges, in order of time. `routes` is what the scans give for `where`.
 * Edges are fetched for a page of routes at a time, and only the latest pages are kept.
 */
export function routeEdges(
  scans: EdgeScans,
  routes: readonly Route[],
  query: { fields: readonly string[]; where: Condition | null },
  pageEdges = PAGE_EDGES,
): (route: Route) => Promise<Row[]> {
  const pageOf = new Map<string, Route[]>();
  let [page, size]: [Route[], number] = [[], 0];
  for (const route of routes) {
    if (size >= pageEdges) [page, size] = [[], 0];
    page.push(route);
    size += route.flights;
    pageOf.set(routeKey(route.origin, route.destination), page);
  }

  async function fetchPage(wanted: Route[]): Promise<Map<string, Row[]>> {
    const edges = new Map(wanted.map((route): [string, Row[]] => [routeKey(route.origin, route.destination), []]));
    const where = allOf([query.where, ...bound('>', at(wanted, 0)), ...bound('<', at(wanted, wanted.length - 1))]);
    for await (const chunk of scans.list({ fields: query.fields, where })) {
      for (const edge of chunk) edges.get(routeKey(edge.origin, edge.destination))?.push(edge);
    }
    return edges;
  }

  const kept = new Map<Route[], Map<string, Row[]>>();
  return async ({ origin, destination }) => {
    const key = routeKey(origin, destination);
    const wanted = pageOf.get(key);
    if (!wanted) return [];
    const edges = kept.get(wanted) ?? (await fetchPage(wanted));
    // A map keeps the order of insertion, so its first page is the one that was used longest ago.
    kept.delete(wanted);
    kept.set(wanted, edges);
    const [oldest] = kept.keys();
    if (oldest && kept.size > PAGES_KEPT) kept.delete(oldest);
    return edges.get(key) ?? [];
  };
}

/** The route itself and those that sort on one side of it. */
function bound(side: '<' | '>', route: Route): Condition[] {
  const test = (name: 'origin' | 'destination', operator: Operator): Condition => ({
    kind: 'compare',
    field: { name, type: 'place' },
    operator,
    other: route[name],
  });
  return [test('origin', `${side}=`), { kind: 'or', parts: [test('origin', side), test('destination', `${side}=`)] }];
}
