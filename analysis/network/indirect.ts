import type { Row } from '../../model/query/table.ts';
import { at } from '../../util/at.ts';
import { findPlace } from '../running/find-place.ts';
import type { Compute } from '../running/analysis.ts';
import { graphOf } from '../algorithms/digraph.ts';
import { indirectPairs } from '../algorithms/indirect-pairs.ts';
import { streamRows } from '../rows/stream.ts';

export const compute: Compute = async (data, { from }) => {
  const network = await data.network();
  const { places } = network;
  const sources = from === undefined ? undefined : [findPlace(data, places, String(from))];
  const pairs = indirectPairs(graphOf(network), sources);
  function* rows(): Generator<Row> {
    for (const { source, target, via } of pairs.list()) {
      yield { origin: at(places, source).code, destination: at(places, target).code, via };
    }
  }
  return {
    columns: ['origin', 'destination', 'via'],
    rows: streamRows(rows()),
    count: () => Promise.resolve(pairs.count),
  };
};
