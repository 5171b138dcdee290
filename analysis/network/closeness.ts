import type { Compute } from '../../model/query/analysis.ts';
import { ratio } from '../../util/arithmetic.ts';
import { graphOf } from '../algorithms/digraph.ts';
import { hopCounts, sumOverReached } from '../algorithms/hops.ts';
import { placeRanking } from '../rows/ranking.ts';

export const compute: Compute = async (data) => {
  const network = await data.network();
  const others = network.places.length - 1;
  const counts = hopCounts(graphOf(network));
  const values = {
    closeness: counts.map(
      (own) => ratio(sumOverReached(own, () => 1) ** 2, sumOverReached(own, (hops) => hops) * others) ?? 0,
    ),
    harmonic: counts.map((own) => sumOverReached(own, (hops) => 1 / hops / others)),
  };
  return { rows: placeRanking(network.places, values, 'closeness') };
};
