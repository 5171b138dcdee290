import type { Compute } from '../../model/query/analysis.ts';
import { type Row, streamRows } from '../../model/query/table.ts';
import { at } from '../../util/at.ts';
import { type Digraph, graphOf } from '../algorithms/digraph.ts';
import { findPlace } from '../running/find-place.ts';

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
    rows: streamRows(rows()),
    count: () => Promise.resolve(pairs.count),
  };
};

/**
 * The pairs of different nodes that two edges join and one does not, with the number of nodes in between: most
 * first, then ascending. A pair is kept as one number, as a few thousand nodes make millions of them.
 */
function indirectPairs(
  { size, successors }: Digraph,
  sources: Iterable<number> = successors.keys(),
): { count: number; list(): Generator<{ source: number; target: number; via: number }> } {
  const byVia = Array.from({ length: size }, (): number[] => []);
  const stops = new Uint32Array(size);
  for (const source of sources) {
    stops.fill(0);
    const direct = at(successors, source);
    for (const stop of direct) for (const target of at(successors, stop)) stops[target] = (stops[target] ?? 0) + 1;
    for (const target of [source, ...direct]) stops[target] = 0;
    stops.forEach((via, target) => via > 0 && at(byVia, via).push(source * size + target));
  }
  return {
    count: byVia.reduce((sum, pairs) => sum + pairs.length, 0),
    *list() {
      for (let via = size - 1; via > 0; via--) {
        for (const pair of at(byVia, via)) yield { source: Math.floor(pair / size), target: pair % size, via };
      }
    },
  };
}
