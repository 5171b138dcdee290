/** Eigenvector centrality of the undirected graph, with the weights of both directions added and loops dropped. */
import { sumOf } from '../../util/arithmetic.ts';
import { at } from '../../util/at.ts';
import { digraph, type Digraph, type Edge } from './digraph.ts';
import { groupsOf } from './groups.ts';
import { leadingEigenpair } from './lanczos.ts';
import { weakComponents } from './weak-components.ts';

/** Components whose eigenvalues differ by less than this share are equally strong. */
const TIE = 1e-12;

export interface Centrality {
  /** Of length 1. */
  scores: Float64Array;
  /** How many nodes lie outside the strongest components, and so score 0. */
  outside: number;
  isSettled: boolean;
}

/**
 * Only the component with the largest eigenvalue scores. Where several are equally strong, they share as they do in
 * NetworkX's iteration, which starts with all nodes equal.
 */
export function eigenvectorCentrality({ size, edges }: Digraph): Centrality {
  const links = edges.filter(({ source, target, weight }) => source !== target && weight > 0);
  const parts = componentsOf(digraph(size, links)).map(({ nodes, edges }) => ({
    nodes,
    ...leadingEigenpair(nodes.length, (vector) => multiply(edges, vector)),
  }));
  const largest = parts.reduce((most, { value }) => Math.max(most, value), 0);
  const strongest = parts
    .filter(({ value }) => value >= largest * (1 - TIE))
    .map((part) => ({ ...part, share: part.vector.reduce((sum, score) => sum + score, 0) }));
  const length = Math.sqrt(sumOf(strongest, ({ share }) => share ** 2));
  const scores = new Float64Array(size);
  for (const { nodes, vector, share } of strongest) {
    // Rounding can leave a score that is all but 0 on the wrong side of it.
    for (const [index, node] of nodes.entries()) scores[node] = Math.abs((at(vector, index) * share) / length);
  }
  return {
    scores,
    outside: size - sumOf(strongest, ({ nodes }) => nodes.length),
    isSettled: strongest.every(({ isSettled }) => isSettled),
  };
}

/** Each component's edges name its nodes by their positions in `nodes`. */
function componentsOf(graph: Digraph): { nodes: number[]; edges: Edge[] }[] {
  const components = groupsOf(weakComponents(graph)).map((nodes) => ({ nodes, edges: new Array<Edge>() }));
  const [owners, positions] = [new Int32Array(graph.size), new Int32Array(graph.size)];
  for (const [owner, { nodes }] of components.entries()) {
    for (const [position, node] of nodes.entries()) [owners[node], positions[node]] = [owner, position];
  }
  for (const { source, target, weight } of graph.edges) {
    const { edges } = at(components, at(owners, source));
    edges.push({ source: at(positions, source), target: at(positions, target), weight });
  }
  return components;
}

function multiply(edges: readonly Edge[], vector: Float64Array): Float64Array {
  const product = new Float64Array(vector.length);
  for (const { source, target, weight } of edges) {
    product[source] = (product[source] ?? 0) + weight * (vector[target] ?? 0);
    product[target] = (product[target] ?? 0) + weight * (vector[source] ?? 0);
  }
  return product;
}
