import { KINDS } from '../model/kinds.ts';
import { counted } from '../model/words.ts';
import { findAirports } from './airport-lookup.ts';
import type { Run } from './analysis.ts';
import { at, graphOf } from './graph/digraph.ts';
import { hopsFrom, UNREACHABLE } from './graph/hops.ts';

export const run: Run = async (data, { to }) => {
  const network = await data.network();
  const { airports } = network;
  const { predecessors } = graphOf(network);
  const searches = findAirports(data, airports, String(to)).map((node) => ({
    landmark: at(airports, node).code,
    ...hopsFrom(predecessors, node),
  }));
  const rows = airports.flatMap(({ code, name, city }, node) =>
    searches.map((search) => ({ code, landmark: search.landmark, hops: at(search.hops, node), name, city })),
  );
  return {
    columns: ['code', 'landmark', 'hops', 'name', 'city'],
    rows: rows.filter((row) => row.hops !== UNREACHABLE).sort((a, b) => a.hops - b.hops),
    notes: searches
      .filter(({ order }) => order.length < airports.length)
      .map(
        ({ landmark, order }) =>
          `${counted(airports.length - order.length, KINDS[data.kind].node)} cannot reach ${landmark}.`,
      ),
  };
};
