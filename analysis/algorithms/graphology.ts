/** The algorithms that graphology's packages give. */
import graphology from 'graphology';
import louvainModule from 'graphology-communities-louvain';
import betweennessModule from 'graphology-metrics/centrality/betweenness.js';
import { type Digraph, remembered } from './digraph.ts';

// These CommonJS packages export the value itself, while their typings declare it as a default export.
const Graph = graphology as unknown as typeof graphology.default;
const louvain = louvainModule as unknown as typeof louvainModule.default;
const betweennessCentrality = betweennessModule as unknown as typeof betweennessModule.default;

/** Directed, unweighted, and divided by the number of ordered pairs of other nodes. */
export const betweennessOf = remembered((graph: Digraph): readonly number[] => {
  // By default graphology would read each edge's weight as its length.
  const scores = betweennessCentrality(convert(graph, 'directed'), { getEdgeWeight: null, normalized: true });
  return graph.successors.map((_, node) => scores[node] ?? 0);
});

/** A community label for each node, on the undirected graph with the weights of both directions added. */
export function louvainLabels(graph: Digraph, random: () => number): number[] {
  const labels = louvain(convert(graph, 'undirected'), { getEdgeWeight: 'weight', rng: random });
  return graph.successors.map((_, node) => labels[node] ?? 0);
}

/** Loops are dropped: they lie on no shortest path, and say nothing about which nodes belong together. */
function convert(
  { size, edges }: Digraph,
  type: 'directed' | 'undirected',
): InstanceType<typeof Graph<object, { weight: number }>> {
  const graph = new Graph<object, { weight: number }>({ type, allowSelfLoops: false });
  for (let node = 0; node < size; node++) graph.addNode(node);
  for (const { source, target, weight } of edges) {
    if (source === target) continue;
    if (type === 'directed') graph.addEdge(source, target, { weight });
    else graph.updateEdge(source, target, (known) => ({ weight: (known.weight ?? 0) + weight }));
  }
  return graph;
}
