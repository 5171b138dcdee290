/**
 * A motif on single edges rather than on routes. A condition on one edge is pushed into that edge's scan. If no
 * condition relates an edge to anything else, the matches on each set of routes are all combinations of their edges:
 * they are counted by multiplying, and listed without a join. Otherwise the scans join the edges.
 */
import { allOf, conjunctsOf, fieldsOf, rewrite, type Condition } from '../../../model/query/condition.ts';
import type { Network } from '../../../model/network/network.ts';
import type { Row } from '../../../model/query/table.ts';
import type { EdgeScans, MatchQuery } from '../../../model/query/scans.ts';
import { at } from '../../../util/at.ts';
import { CHUNK_ROWS } from '../../rows/stream.ts';
import type { Label } from './labels.ts';
import { matchRoutes, type Motif } from './matcher.ts';
import { columnOf, shownFields, type EdgeField, type Matches } from './matches.ts';
import { routeEdges, routeKey } from './route-edges.ts';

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
