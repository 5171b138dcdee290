/**
 * A motif on single edges rather than on routes. A condition on one edge is pushed into that edge's scan. If no
 * condition relates an edge to anything else, the matches on each set of routes are all combinations of their edges:
 * they are counted by multiplying, and listed without a join. Otherwise the scans join the edges.
 */
import type { Network, Route } from '../../../model/network/network.ts';
import {
  allOf,
  type Condition,
  conjunctsOf,
  fieldsOf,
  type Operator,
  rewrite,
} from '../../../model/query/condition.ts';
import type { EdgeScans, MatchQuery } from '../../../model/query/scans.ts';
import { type Cell, CHUNK_ROWS, type Row } from '../../../model/query/table.ts';
import { at } from '../../../util/at.ts';
import { columnOf, type EdgeField, type Matches, matchRoutes, type Motif, shownFields } from './matcher.ts';

export async function matchesOnEdges(network: Network, scans: EdgeScans, motif: Motif, label: Label): Promise<Matches> {
  const query = pushDown(motif);
  const relatesEdges = fieldsOf(query.where).some(({ of }) => !motif.pattern.vertices.includes(of ?? ''));
  return relatesEdges
    ? joined(scans, query, shownFields(motif), label)
    : combined(network, scans, query, shownFields(motif), label);
}

function pushDown({ pattern, distinct, where }: Motif): MatchQuery {
  const parts = conjunctsOf(where);
  const ownParts = pattern.edges.map(({ name }) =>
    parts.filter((part) => fieldsOf(part).every(({ of }) => of === name)),
  );
  const unqualified = (part: Condition): Condition => rewrite(part, ({ name, type }) => ({ name, type }));
  return {
    pattern,
    distinct,
    edgeFilters: ownParts.map((own) => allOf(own.map(unqualified))),
    where: allOf(parts.filter((part) => !ownParts.flat().includes(part))),
  };
}

function joined(scans: EdgeScans, query: MatchQuery, shown: EdgeField[], label: Label): Matches {
  const { names, vertices } = query.pattern;
  const edges = names.filter((name) => !vertices.includes(name));
  const fields = [...edges.flatMap((of) => label.fields.map((name) => ({ of, name }))), ...shown];
  const rowOf = (match: Row): Row => {
    const row: Row = {};
    for (const of of names)
      row[of] = edges.includes(of) ? label.write((name) => match[columnOf({ of, name })]) : (match[of] ?? null);
    for (const column of shown.map(columnOf)) row[column] = match[column] ?? null;
    return row;
  };
  return {
    count: () => scans.countMatches(query),
    cheapToCount: false,
    async *list(limit) {
      for await (const chunk of scans.matches(query, fields, limit)) yield chunk.map(rowOf);
    },
  };
}

async function combined(
  network: Network,
  scans: EdgeScans,
  query: MatchQuery,
  shown: EdgeField[],
  label: Label,
): Promise<Matches> {
  const { pattern } = query;
  const edges = await Promise.all(
    pattern.edges.map(async (term, index) => {
      const where = query.edgeFilters[index] ?? null;
      const routes = where ? await scans.routes(where) : network.routes;
      const counts = new Map(routes.map((route) => [routeKey(route.origin, route.destination), route.flights]));
      const own = shown.filter(({ of }) => of === term.name);
      const fields = [...new Set([...label.fields, ...own.map(({ name }) => name)])];
      return {
        term,
        own,
        counts: network.routes.map(({ origin, destination }) => counts.get(routeKey(origin, destination)) ?? 0),
        edgesOn: routeEdges(scans, routes, { fields, where }),
      };
    }),
  );
  const matcher = matchRoutes(network, query, (edge, route) => at(at(edges, edge).counts, route));
  const codes = pattern.vertices.flatMap((of) =>
    of === null ? [] : [[of, matcher.reader({ of, name: 'code' })] as const],
  );
  const blank: Row = Object.fromEntries([...pattern.names, ...shown.map(columnOf)].map((column) => [column, null]));

  return {
    count: () => Promise.resolve(matcher.count()),
    cheapToCount: matcher.cheapToCount,
    async *list(limit = CHUNK_ROWS) {
      let chunk: Row[] = [];
      for (const assignment of matcher.assignments()) {
        const choices: Row[][] = [[Object.fromEntries(codes.map(([name, read]) => [name, read(assignment)]))]];
        for (const { term, own, counts, edgesOn } of edges) {
          const route = matcher.routeOf(term, assignment);
          if (term.name === null) choices.push(new Array<Row>(at(counts, route)).fill({}));
          else choices.push(cellsOf(await edgesOn(at(network.routes, route)), term.name, own, label));
        }
        for (const row of combinations(blank, choices)) {
          if (chunk.push(row) < Math.min(limit, CHUNK_ROWS)) continue;
          yield chunk;
          chunk = [];
        }
      }
      if (chunk.length > 0) yield chunk;
    },
  };
}

function cellsOf(rows: Row[], edge: string, shown: EdgeField[], label: Label): Row[] {
  return rows.map((row) => {
    const cells: Row = { [edge]: label.write((name) => row[name]) };
    for (const field of shown) cells[columnOf(field)] = row[field.name] ?? null;
    return cells;
  });
}

function* combinations(row: Row, choices: readonly Row[][], depth = 0): Generator<Row> {
  for (const cells of at(choices, depth)) {
    const fuller = { ...row, ...cells };
    if (depth + 1 === choices.length) yield fuller;
    else yield* combinations(fuller, choices, depth + 1);
  }
}

/** How a kind names one of its edges, before the edge's two ends. */
export interface EdgeLabel {
  fields: readonly string[];
  /** Its argument gives one of the fields as text, or '' where the file lacks it. Empty words are left out. */
  words: (text: (field: string) => string) => string[];
}

/** Names a single edge in one cell. */
interface Label {
  fields: readonly string[];
  write(read: (field: string) => Cell | undefined): string;
}

export function labelOf({ fields, words }: EdgeLabel): Label {
  return {
    fields: [...fields, 'origin', 'destination'],
    write(read) {
      const text = (field: string): string => String(read(field) ?? '');
      return [...words(text), `${text('origin')}>${text('destination')}`].filter((word) => word !== '').join(' ');
    },
  };
}

/** One scan fetches about this many edges: enough to pay for the scan, and few enough for a quick first row. */
const PAGE_EDGES = 20_000;
const PAGES_KEPT = 8;

const routeKey = (origin: unknown, destination: unknown): string => `${String(origin)}\0${String(destination)}`;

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
