import type { Network } from '../../model/network.ts';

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

/** Node i is airport i, and edge i is route i, weighing its flights or 1. */
export function graphOf({ airports, routes }: Network, by: 'flights' | 'routes' = 'flights'): Digraph {
  const nodes = new Map(airports.map(({ code }, node) => [code, node]));
  const nodeOf = (code: string): number => {
    const node = nodes.get(code);
    if (node === undefined) throw new Error(`A route names ${code}, which is not among the network's airports.`);
    return node;
  };
  return digraph(
    airports.length,
    routes.map(({ origin, destination, flights }) => ({
      source: nodeOf(origin),
      target: nodeOf(destination),
      weight: by === 'flights' ? flights : 1,
    })),
  );
}

/** A function that gives the place in `edges` of the edge between two nodes, or -1. */
export function edgeFinder({ size, edges }: Digraph): (source: number, target: number) => number {
  const places = new Map(edges.map(({ source, target }, place) => [source * size + target, place]));
  return (source, target) => places.get(source * size + target) ?? -1;
}

/** Each node's neighbours in either direction, ascending, without itself. */
export function neighbours({ successors, predecessors }: Digraph): number[][] {
  return successors.map((targets, node) =>
    [...new Set([...targets, ...at(predecessors, node)])].filter((other) => other !== node).sort((a, b) => a - b),
  );
}

/** The item at an index that must exist. */
export function at<Item>(items: ArrayLike<Item>, index: number): Item {
  const item = items[index];
  if (item === undefined) throw new RangeError(`There is no item ${index} among ${items.length}.`);
  return item;
}
