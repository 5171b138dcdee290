import type { Airport } from '../model/network.ts';
import type { Row } from '../model/row.ts';
import { counted } from '../model/words.ts';
import type { Analysis } from './analysis.ts';
import { at, graphOf, type Digraph } from './graph/digraph.ts';
import { countTriangles, listTriangles } from './graph/triangles.ts';
import { airportRanking } from './ranking.ts';
import { streamRows } from './stream.ts';

export const triangles: Analysis = {
  name: 'triangles',
  description: 'Sets of three airports that are all joined, whatever the direction',
  kinds: ['flights', 'trips'],
  example: 'triangles --list --limit 10',
  parameters: [{ name: 'list', description: 'list each triangle once', type: 'switch' }],
  archive: { triangles: {} },
  async run(data, { list }) {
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
  },
};

function* triangleRows(graph: Digraph, airports: readonly Airport[]): Generator<Row> {
  for (const [a, b, c] of listTriangles(graph)) {
    yield { a: at(airports, a).code, b: at(airports, b).code, c: at(airports, c).code };
  }
}
