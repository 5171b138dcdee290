import { KINDS } from '../../model/kinds.ts';
import type { Compute } from '../../model/query/analysis.ts';
import { at } from '../../util/at.ts';
import { counted } from '../../util/words.ts';
import { degrees, type Digraph, graphOf, neighbours } from '../algorithms/digraph.ts';
import { seededRandom } from '../algorithms/seeded-random.ts';
import { largestFirst } from '../rows/ranking.ts';
import { weightedGraph } from './weights.ts';

export const compute: Compute = async (data, { order, by, seed }) => {
  const network = await data.network();
  const { places } = network;
  const graph = graphOf(network);
  const scores =
    order === 'random'
      ? lots(places.length, Number(seed ?? 0))
      : order === 'betweenness'
        ? (await import('../algorithms/graphology.ts')).betweennessOf(graph)
        : traffic(await weightedGraph(data, { by }));
  const closing = largestFirst([...places.keys()], (node) => scores[node]);
  const sizes = largestComponents(graph, closing);
  return {
    rows: closing.map((node, index) => {
      const [{ code, name, city }, largest] = [at(places, node), at(sizes, index + 1)];
      return { removed: index + 1, code, largest, share: largest / places.length, name, city };
    }),
    notes: [`Before any closes, the largest piece has ${counted(at(sizes, 0), KINDS[data.kind].node)}.`],
  };
};

function traffic(graph: Digraph): number[] {
  const { inward, outward } = degrees({ ...graph, edges: graph.edges.filter((edge) => edge.source !== edge.target) });
  return inward.map((weight, node) => weight + at(outward, node));
}

function lots(count: number, seed: number): number[] {
  // The generator cannot start from 0, and its first numbers are small if its seed is.
  return Array.from({ length: count + 2 }, seededRandom(seed + 1)).slice(2);
}

/** How a graph falls apart as its nodes are taken out. It is put together backwards, which takes one pass over the edges. */

/** Element i is the size of the largest weak component without the first i nodes of `order`, which lists every node. */
function largestComponents(graph: Digraph, order: readonly number[]): number[] {
  const around = neighbours(graph);
  const parents = Int32Array.from(around.keys());
  // A node that is not back yet has the size 0.
  const sizes = new Int32Array(graph.size);
  const rootOf = (node: number): number => {
    while (parents[node] !== node) node = parents[node] = at(parents, at(parents, node));
    return node;
  };
  const largest = [0];
  for (const node of order.toReversed()) {
    sizes[node] = 1;
    for (const other of at(around, node)) {
      const root = rootOf(other);
      if (root === node || sizes[root] === 0) continue;
      parents[root] = node;
      sizes[node] = at(sizes, node) + at(sizes, root);
    }
    largest.push(Math.max(at(largest, largest.length - 1), at(sizes, node)));
  }
  return largest.reverse();
}
