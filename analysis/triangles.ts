import type { Airport } from '../model/network.ts';
import type { Row } from '../model/row.ts';
import { counted } from '../model/words.ts';
import type { Run } from './analysis.ts';
import { at, graphOf, type Digraph } from './graph/digraph.ts';
import { countTriangles, listTriangles } from './graph/triangles.ts';
import { airportRanking } from './ranking.ts';
import { streamRows } from './stream.ts';

export const run: Run = async (data, { list }) => {
  const network = await data.network();
  const graph = graphOf(network);
  if (list) {
    return {
      columns: ['a', 'b', 'c'],
      rows: streamRows(triangleRows(graph, network.airports)),
      count: () => Promise.resolve(countTriangles(graph).total),
    };
  }
  const { total, ...values } = countTriangles(graph);
  return {
    ...airportRanking(network.airports, values, 'triangles'),
    notes: [`The network has ${counted(total, 'triangle')}.`],
  };
};

function* triangleRows(graph: Digraph, airports: readonly Airport[]): Generator<Row> {
  for (const [a, b, c] of listTriangles(graph)) {
    yield { a: at(airports, a).code, b: at(airports, b).code, c: at(airports, c).code };
  }
}
