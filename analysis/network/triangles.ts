import type { Place } from '../../model/network/network.ts';
import type { Compute } from '../../model/query/analysis.ts';
import { type Row, streamRows } from '../../model/query/table.ts';
import { at } from '../../util/at.ts';
import { counted } from '../../util/words.ts';
import { type Digraph, graphOf } from '../algorithms/digraph.ts';
import { countTriangles, listTriangles } from '../algorithms/triangles.ts';
import { placeRanking } from '../rows/ranking.ts';

export const compute: Compute = async (data, { list }) => {
  const network = await data.network();
  const graph = graphOf(network);
  if (list) {
    return {
      rows: streamRows(triangleRows(graph, network.places)),
      count: () => Promise.resolve(countTriangles(graph).total),
    };
  }
  const { total, ...values } = countTriangles(graph);
  return {
    rows: placeRanking(network.places, values, 'triangles'),
    notes: [`The network has ${counted(total, 'triangle')}.`],
  };
};

function* triangleRows(graph: Digraph, places: readonly Place[]): Generator<Row> {
  for (const [a, b, c] of listTriangles(graph)) {
    yield { a: at(places, a).code, b: at(places, b).code, c: at(places, c).code };
  }
}
