import type { Network } from '../../../model/network/network.ts';
import { type Condition, conjunctsOf, type Field, fieldsOf } from '../../../model/query/condition.ts';
import { type EdgeTerm, namedPairs, type Pattern } from '../../../model/query/scans.ts';
import type { Cell, Row } from '../../../model/query/table.ts';
import { at } from '../../../util/at.ts';
import { edgeFinder, graphOf } from '../../algorithms/digraph.ts';
import { compile } from '../where/evaluate.ts';
import { routeReader } from '../where/on-routes.ts';
import { type Assignment, type Factor, planSearch, type Search } from './search.ts';

export interface Motif {
  pattern: Pattern;
  distinct: boolean;
  where: Condition | null;
}

interface Matcher extends Search {
  /** The index among the network's routes of an edge of a match. */
  routeOf(edge: EdgeTerm, assignment: Assignment): number;
  /** Reads a field of a match's place or route. */
  reader(field: Pick<Field, 'of' | 'name'>): (assignment: Assignment) => Cell;
}

/** Matches a motif on routes. `multiplicity` says how many matches an edge of the pattern has on a route. */
export function matchRoutes(
  network: Network,
  { pattern, distinct, where }: Motif,
  multiplicity: (edge: number, route: number) => number = () => 1,
): Matcher {
  const graph = graphOf(network);
  const edgeBetween = edgeFinder(graph);
  const places = network.places.map((place): Row => ({ ...place }));
  const routeOf = ({ source, target }: Omit<EdgeTerm, 'name'>, nodes: Assignment): number =>
    edgeBetween(at(nodes, source), at(nodes, target));
  const edgeNamed = (of: string | undefined): EdgeTerm | undefined => pattern.edges.find(({ name }) => name === of);

  const reader: Matcher['reader'] = ({ of, name }) => {
    const edge = edgeNamed(of);
    if (edge) {
      const read = routeReader(network.places, name);
      return (nodes) => read(at(network.routes, routeOf(edge, nodes)));
    }
    const vertex = pattern.vertices.indexOf(of ?? '');
    return (nodes) => at(places, at(nodes, vertex))[name] ?? null;
  };
  const demand = (vertices: (number | null)[], holds: (nodes: Assignment) => boolean | null): Factor => ({
    vertices: vertices.filter((vertex) => vertex !== null),
    weigh: (nodes) => (holds(nodes) ? 1 : 0),
  });

  // The factors of edges are tested first, so that a condition reads only routes that exist.
  const factors = pattern.edges.map((edge, index): Factor => ({
    vertices: [edge.source, edge.target],
    weigh(nodes) {
      const route = routeOf(edge, nodes);
      return route < 0 ? 0 : multiplicity(index, route);
    },
  }));
  for (const { source, target } of pattern.absent) {
    const isAbsent = (nodes: Assignment): boolean => {
      if (source === null) return at(graph.predecessors, at(nodes, target ?? 0)).length === 0;
      if (target === null) return at(graph.successors, at(nodes, source)).length === 0;
      return routeOf({ source, target }, nodes) < 0;
    };
    factors.push(demand([source, target], isAbsent));
  }
  for (const [a, b] of distinct ? namedPairs(pattern) : [])
    factors.push(demand([a, b], (nodes) => nodes[a] !== nodes[b]));
  for (const part of conjunctsOf(where)) {
    const vertices = fieldsOf(part).flatMap(({ of }) => {
      const edge = edgeNamed(of);
      return edge ? [edge.source, edge.target] : [pattern.vertices.indexOf(of ?? '')];
    });
    factors.push(demand(vertices, compile(part, reader)));
  }
  return { ...planSearch(graph, pattern, factors), routeOf, reader };
}

/** A motif's matches, which cost nothing until they are counted or listed. */
export interface Matches {
  count(): Promise<number>;
  cheapToCount: boolean;
  list(limit?: number): AsyncIterable<Row[]>;
}

export interface EdgeField {
  of: string;
  name: string;
}

/** The fields of edges that `--where` tests. They are shown too, as a reader wants to see why a row matched. */
export function shownFields({ pattern, where }: Motif): EdgeField[] {
  const fields = fieldsOf(where).flatMap(({ of, name }) =>
    of === undefined || pattern.vertices.includes(of) ? [] : [{ of, name }],
  );
  return [...new Map(fields.map((field) => [columnOf(field), field])).values()];
}

export function columnOf({ of, name }: EdgeField): string {
  return `${of}.${name}`;
}
