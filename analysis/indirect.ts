import type { Row } from '../model/row.ts';
import { findAirport } from './airport-lookup.ts';
import type { Run } from './analysis.ts';
import { at, graphOf } from './graph/digraph.ts';
import { indirectPairs } from './graph/indirect-pairs.ts';
import { streamRows } from './stream.ts';

export const run: Run = async (data, { from }) => {
  const network = await data.network();
  const { airports } = network;
  const sources = from === undefined ? undefined : [findAirport(data, airports, String(from))];
  const pairs = indirectPairs(graphOf(network), sources);
  function* rows(): Generator<Row> {
    for (const { source, target, via } of pairs.list()) {
      yield { origin: at(airports, source).code, destination: at(airports, target).code, via };
    }
  }
  return {
    columns: ['origin', 'destination', 'via'],
    rows: streamRows(rows()),
    count: () => Promise.resolve(pairs.count),
  };
};
