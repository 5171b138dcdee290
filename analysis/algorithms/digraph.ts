import type { Network, Route } from '../../model/network/network.ts';
import { at } from '../../util/at.ts';

export interface Edge {
  source: number;
  target: number;
  weight: number;
}

/**
 * A directed graph on the nodes 0 to size - 1, with loops and without parallel edges. Nodes are numbered in order of
 * their codes and every list is ascending, so an algorithm that prefers the lower number breaks its ties by code.
 */
export interface Digraph {
  size: number;
  edges: readonly Edge[];
  successors: readonly (readonly number[])[];
  predecessors: readonly (readonly number[])[];
}

/** All that a search needs of a graph. */
export type Adjacency = Omit<Digraph, 'edges'>;

/** The edges must be sorted by source and target. */
export function digraph(size: number, edges: readonly Edge[]): Digraph {
  const successors = Array.from({ length: size }, (): number[] => []);
  const predecessors = Array.from({ length: size }, (): number[] => []);
  for (const { source, target } of edges) {
    at(successors, source).push(target);
    at(predecessors, target).push(source);
  }
  return { size, edges, successors, predecessors };
}

/** Graphs are kept by their network, because an archive run gives the same network to a dozen analyses. */
const graphs = new WeakMap<Network, Digraph>();

/** Node i is place i, and edge i is route i. It weighs the route's count, unless `weigh` says otherwise. */
export function graphOf(network: Network, weigh?: (route: Route) => number): Digraph {
  const graph = graphs.get(network) ?? build(network);
  graphs.set(network, graph);
  if (!weigh) return graph;
  const { routes } = network;
  const edges = graph.edges.map(({ source, target }, edge) => ({ source, target, weight: weigh(at(routes, edge)) }));
  return { ...graph, edges };
}

function build({ places, routes }: Network): Digraph {
  const nodes = new Map(places.map(({ code }, node) => [code, node]));
  const nodeOf = (code: string): number => {
    const node = nodes.get(code);
    if (node === undefined) throw new Error(`A route names ${code}, which is not among the network's places.`);
    return node;
  };
  return digraph(
    places.length,
    routes.map(({ origin, destination, flights }) => ({
      source: nodeOf(origin),
      target: nodeOf(destination),
      weight: flights,
    })),
  );
}

/** A function that gives the index in `edges` of the edge between two nodes, or -1. */
export function edgeFinder({ successors }: Digraph): (source: number, target: number) => number {
  let edges = 0;
  const firstEdges = successors.map(({ length }) => (edges += length) - length);
  return (source, target) => {
    const targets = successors[source] ?? [];
    let [low, high] = [0, targets.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((targets[middle] ?? 0) < target) low = middle + 1;
      else high = middle;
    }
    return targets[low] === target ? (firstEdges[source] ?? 0) + low : -1;
  };
}

/** Each node's neighbours in either direction, ascending, without itself. */
export const neighbours = remembered(({ successors, predecessors }: Digraph): Digraph['successors'] =>
  successors.map((targets, node) =>
    [...Int32Array.from(targets.concat(at(predecessors, node))).sort()].filter(
      (other, index, all) => other !== node && other !== all[index - 1],
    ),
  ),
);

export function edgesLeaving({ successors, edges }: Digraph): Edge[][] {
  const leaving = successors.map((): Edge[] => []);
  for (const edge of edges) at(leaving, edge.source).push(edge);
  return leaving;
}

/** Orders paths by their number of nodes, and then by the nodes themselves. */
export function compareNodes(a: readonly number[], b: readonly number[]): number {
  if (a.length !== b.length) return a.length - b.length;
  const step = a.findIndex((node, index) => node !== b[index]);
  return step < 0 ? 0 : at(a, step) - at(b, step);
}

/** The weight of the edges into and out of each node. A loop counts on both sides. */
export function degrees({ size, edges }: Digraph): { inward: number[]; outward: number[] } {
  const inward = new Array<number>(size).fill(0);
  const outward = new Array<number>(size).fill(0);
  for (const { source, target, weight } of edges) {
    outward[source] = (outward[source] ?? 0) + weight;
    inward[target] = (inward[target] ?? 0) + weight;
  }
  return { inward, outward };
}

/** Works something out once for each graph, as several analyses of one run need it. Callers must not change the result. */
export function remembered<Graph extends object, Result>(work: (graph: Graph) => Result): (graph: Graph) => Result {
  const results = new WeakMap<Graph, Result>();
  return (graph) => {
    const result = results.get(graph) ?? work(graph);
    results.set(graph, result);
    return result;
  };
}
