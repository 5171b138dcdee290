import type { Compute } from '../../model/query/analysis.ts';
import { ratio } from '../../util/arithmetic.ts';
import { at } from '../../util/at.ts';
import { degrees } from '../algorithms/digraph.ts';
import { placeRanking } from '../rows/ranking.ts';
import { weightedGraph } from './weights.ts';

export const compute: Compute = async (data, parameters) => {
  const network = await data.network();
  const { inward, outward } = degrees(await weightedGraph(data, parameters));
  const total = inward.map((count, node) => count + at(outward, node));
  const values = {
    in: inward,
    out: outward,
    total,
    ratio: inward.map((count, node) => ratio(count, at(outward, node))),
    centrality: total.map((count) => count / total.length),
  };
  return { rows: placeRanking(network.places, values, 'total') };
};
