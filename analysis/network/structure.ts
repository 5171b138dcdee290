import type { Compute } from '../../model/query/analysis.ts';
import { ratio, sumOf } from '../../util/arithmetic.ts';
import { at } from '../../util/at.ts';
import { counted, formatCount } from '../../util/words.ts';
import { type Digraph, graphOf, neighbours } from '../algorithms/digraph.ts';
import { hopCounts, sumOverReached } from '../algorithms/hops.ts';
import { countTriangles } from '../algorithms/triangles.ts';

export const compute: Compute = async (data) => {
  const graph = graphOf(await data.network());
  const [around, hops, { total: triangles, clustering }] = [neighbours(graph), hopCounts(graph), countTriangles(graph)];
  const pairs = graph.size * (graph.size - 1);
  const pairsJoined = sumOf(hops, (counts) => sumOverReached(counts, () => 1));
  const routes = sumOf(hops, (counts) => counts[0]);
  // A pair of neighbours appears in two lists, and has one route or two.
  const returned = 2 * routes - sumOf(around, ({ length }) => length);
  const corners = sumOf(around, ({ length }) => (length * (length - 1)) / 2);
  const allHops = sumOf(hops, (counts) => sumOverReached(counts, (length) => length));
  const row = {
    density: ratio(routes, pairs) ?? 0,
    reciprocity: ratio(returned, routes),
    transitivity: ratio(3 * triangles, corners) ?? 0,
    meanClustering: sumOf(clustering, (share) => share) / graph.size,
    assortativity: assortativityOf(graph),
    meanHops: ratio(allHops, pairsJoined),
    diameter: pairsJoined === 0 ? null : hops.reduce((most, { length }) => Math.max(most, length), 0),
  };
  const counting = `meanHops and diameter are of the ordered pairs that have a way: ${formatCount(pairsJoined)}`;
  return {
    rows: [row],
    notes: pairsJoined < pairs ? [`${counting} of ${counted(pairs, 'pair')}.`] : [],
  };
};

/**
 * Pearson's correlation of the degrees at the two ends of an edge, in the simple undirected graph. Null where all ends
 * have the same degree.
 */
function assortativityOf(graph: Digraph): number | null {
  const around = neighbours(graph);
  const ends = sumOf(around, ({ length }) => length);
  if (ends === 0) return null;
  const mean = sumOf(around, ({ length }) => length ** 2) / ends;
  const excess = around.map(({ length }) => length - mean);
  let [covariance, variance] = [0, 0];
  for (const [node, others] of around.entries()) {
    covariance += at(excess, node) * sumOf(others, (other) => excess[other]);
    variance += at(excess, node) ** 2 * others.length;
  }
  return ratio(covariance, variance);
}
