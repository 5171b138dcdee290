import type { Compute } from '../../model/query/analysis.ts';
import { ratio } from '../../util/arithmetic.ts';
import { at } from '../../util/at.ts';
import { graphOf, neighbours } from '../algorithms/digraph.ts';
import { placeRanking } from '../rows/ranking.ts';
import { findPlace } from '../running/find-place.ts';

export const compute: Compute = async (data, { to }) => {
  const network = await data.network();
  const chosen = findPlace(data, network.places, String(to));
  const around = neighbours(graphOf(network));
  const own = new Set(at(around, chosen));
  const shared = around.map((others, node) => (node === chosen ? 0 : others.filter((other) => own.has(other)).length));
  const similarity = shared.map((count, node) => ratio(count, own.size + at(around, node).length - count));
  const all = placeRanking(network.places, { similarity, shared }, 'similarity');
  const rows = all.filter((row) => row.shared !== 0);
  const notes = rows.length === 0 ? [`Nothing shares a neighbour with ${at(network.places, chosen).code}.`] : [];
  return { rows, notes };
};
