import { ratio, sumOf } from '../../util/arithmetic.ts';
import { counted, formatCount } from '../../util/words.ts';
import { assortativityOf } from '../algorithms/assortativity.ts';
import { graphOf, neighbours } from '../algorithms/digraph.ts';
import { hopCounts, sumOverReached } from '../algorithms/hop-counts.ts';
import { countTriangles } from '../algorithms/triangles.ts';
import type { Compute } from '../running/analysis.ts';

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
    columns: Object.keys(row),
    rows: [row],
    notes: pairsJoined < pairs ? [`${counting} of ${counted(pairs, 'pair')}.`] : [],
  };
};
