/** What taking nodes out of a graph costs. Pairs are ordered, and only pairs of nodes that stay are counted. */
import { at } from '../../util/at.ts';
import { groupsOf, strongComponents, weakComponents } from './components.ts';
import { type Adjacency, degrees, type Digraph, neighbours } from './digraph.ts';
import { hopsFrom, UNREACHABLE } from './hops.ts';

export interface ClosureCost {
  weightLost: number;
  /** The nodes outside the largest piece that is left of their weak component. */
  cutOff: number[];
  /** Pairs that are still joined, by more edges than before. */
  pairsLonger: number;
  /** Pairs that were joined and are no longer. */
  pairsCutOff: number;
}

export function closureCost(graph: Digraph, closed: readonly number[]): ClosureCost {
  const rest = without(graph, closed);
  let [pairsLonger, pairsCutOff] = [0, 0];
  for (let source = 0; source < graph.size; source++) {
    if (closed.includes(source)) continue;
    const before = hopsFrom(graph.successors, source);
    const after = hopsFrom(rest.successors, source).hops;
    for (const target of before.order) {
      if (closed.includes(target)) continue;
      if (after[target] === UNREACHABLE) pairsCutOff++;
      else if (after[target] !== before.hops[target]) pairsLonger++;
    }
  }
  const lost = graph.edges.filter(({ source, target }) => closed.includes(source) || closed.includes(target));
  return {
    weightLost: lost.reduce((sum, { weight }) => sum + weight, 0),
    cutOff: cutOff(weakComponents(graph), rest, closed),
    pairsLonger,
    pairsCutOff,
  };
}

/** The cost of closing each node alone, without a search between all pairs for every one of them. */
export function eachClosureCost(graph: Digraph): ClosureCost[] {
  const { inward, outward } = degrees(graph);
  const loops = new Map(
    graph.edges.filter((edge) => edge.source === edge.target).map((edge) => [edge.source, edge.weight]),
  );
  const components = weakComponents(graph);
  const joined = joinedPairs(graph);
  const inner = innerNodes(graph);
  return Array.from(pathsThrough(graph), (affected, node) => {
    const rest = affected > 0 || inner.has(node) ? without(graph, [node]) : graph;
    const reached = (next: Digraph['successors']): number => hopsFrom(next, node).order.length - 1;
    const pairsCutOff =
      affected === 0 ? 0 : joined - reached(graph.successors) - reached(graph.predecessors) - joinedPairs(rest);
    return {
      weightLost: at(inward, node) + at(outward, node) - (loops.get(node) ?? 0),
      cutOff: inner.has(node) ? cutOff(components, rest, [node]) : [],
      pairsLonger: affected - pairsCutOff,
      pairsCutOff,
    };
  });
}

/** The nodes that are not leaves of a spanning forest. No other node can split its component, and most are leaves. */
function innerNodes(graph: Digraph): Set<number> {
  const around = neighbours(graph);
  const [inner, seen] = [new Set<number>(), new Set<number>()];
  for (const root of around.keys()) {
    const reached = seen.has(root) ? [] : [root];
    seen.add(root);
    for (const node of reached) {
      for (const other of at(around, node)) {
        if (seen.has(other)) continue;
        seen.add(other);
        inner.add(node);
        reached.push(other);
      }
    }
  }
  return inner;
}

/** The same nodes, with no edge at the closed ones. Only lists that change are copied. */
function without(graph: Digraph, closed: readonly number[]): Adjacency {
  const prune = (lists: Digraph['successors'], reverse: Digraph['successors']): Digraph['successors'] => {
    const pruned = [...lists];
    for (const node of closed) {
      for (const other of at(reverse, node)) pruned[other] = at(pruned, other).filter((end) => end !== node);
      pruned[node] = [];
    }
    return pruned;
  };
  const { size, successors, predecessors } = graph;
  return { size, successors: prune(successors, predecessors), predecessors: prune(predecessors, successors) };
}

function cutOff(components: Int32Array, rest: Adjacency, closed: readonly number[]): number[] {
  const kept = new Set<number>();
  const nodes: number[] = [];
  for (const piece of groupsOf(weakComponents(rest))) {
    const first = at(piece, 0);
    if (closed.includes(first)) continue;
    if (kept.has(at(components, first))) nodes.push(...piece);
    kept.add(at(components, first));
  }
  return nodes.sort((a, b) => a - b);
}

/** All nodes of a strong component reach the same nodes, so one search serves them all. */
function joinedPairs(graph: Adjacency): number {
  return groupsOf(strongComponents(graph)).reduce(
    (sum, group) => sum + group.length * (hopsFrom(graph.successors, at(group, 0)).order.length - 1),
    0,
  );
}

/**
 * For each node, the number of ordered pairs of other nodes whose shortest paths all pass through it. From one source
 * these are the nodes below it in the dominator tree of the shortest paths, in which a node's parent is the nearest
 * common ancestor of the nodes just before it.
 */
function pathsThrough({ size, successors, predecessors }: Digraph): Float64Array {
  const pairs = new Float64Array(size);
  const parents = new Int32Array(size);
  for (let source = 0; source < size; source++) {
    const { hops, order } = hopsFrom(successors, source);
    const commonAncestor = (a: number, b: number): number => {
      while (a !== b) {
        if (at(hops, a) > at(hops, b)) a = at(parents, a);
        else b = at(parents, b);
      }
      return a;
    };
    const targets = order.slice(1);
    for (const node of targets) {
      const nearer = at(hops, node) - 1;
      let parent: number | undefined;
      for (const other of at(predecessors, node)) {
        if (hops[other] !== nearer) continue;
        parent = commonAncestor(parent ?? other, other);
        if (parent === source) break;
      }
      parents[node] = parent ?? source;
    }
    const below = new Float64Array(size);
    for (const node of targets.reverse()) {
      const parent = at(parents, node);
      pairs[node] = at(pairs, node) + at(below, node);
      below[parent] = at(below, parent) + at(below, node) + 1;
    }
  }
  return pairs;
}
