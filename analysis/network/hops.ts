import { KINDS } from '../../model/kinds.ts';
import type { Compute } from '../../model/query/analysis.ts';
import { at } from '../../util/at.ts';
import { counted } from '../../util/words.ts';
import { graphOf } from '../algorithms/digraph.ts';
import { hopsFrom, UNREACHABLE } from '../algorithms/hops.ts';
import { findPlaces } from '../running/find-place.ts';

export const compute: Compute = async (data, { to }) => {
  const network = await data.network();
  const { places } = network;
  const { predecessors } = graphOf(network);
  const searches = findPlaces(data, places, String(to)).map((node) => ({
    landmark: at(places, node).code,
    ...hopsFrom(predecessors, node),
  }));
  const rows = places.flatMap(({ code, name, city }, node) =>
    searches.map((search) => ({ code, landmark: search.landmark, hops: at(search.hops, node), name, city })),
  );
  return {
    rows: rows.filter((row) => row.hops !== UNREACHABLE).sort((a, b) => a.hops - b.hops),
    notes: searches
      .filter(({ order }) => order.length < places.length)
      .map(
        ({ landmark, order }) =>
          `${counted(places.length - order.length, KINDS[data.kind].node)} cannot reach ${landmark}.`,
      ),
  };
};
