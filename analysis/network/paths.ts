import type { Network } from '../../model/network/network.ts';
import type { Row } from '../../model/query/table.ts';
import { at } from '../../util/at.ts';
import { counted } from '../../util/words.ts';
import { KIND_ANALYSES } from '../kinds.ts';
import { findPlace } from '../running/find-place.ts';
import type { Compute } from '../running/analysis.ts';
import { edgeFinder, graphOf, type Digraph } from '../algorithms/digraph.ts';
import { shortestPaths } from '../algorithms/shortest-paths.ts';
import { largestFirst } from '../rows/ranking.ts';
import { streamRows } from '../rows/stream.ts';
import { filteredNetwork } from '../languages/where/filtered-network.ts';

const COLUMNS = ['path', 'hops', 'distance'];

/** More paths than this are streamed as they are found, as sorting would hold them all. */
const MOST_SORTED = 100_000;

export const compute: Compute = async (data, parameters) => {
  const network = await filteredNetwork(data, parameters);
  const source = findPlace(data, network.places, String(parameters.from));
  const target = findPlace(data, network.places, String(parameters.to));
  const graph = graphOf(network);
  const found = shortestPaths(graph, source, target);
  if (!found || found.hops > Number(parameters.maxHops)) {
    const none = `No path leads from ${at(network.places, source).code} to ${at(network.places, target).code}`;
    const note = found
      ? `${none} within --max-hops ${String(parameters.maxHops)}. The shortest has ${counted(found.hops, 'hop')}.`
      : `${none} on the routes ${parameters.where === undefined ? 'of this period' : 'that --where keeps'}.`;
    return { columns: COLUMNS, rows: [], notes: [note] };
  }
  const rows = pathRows(found.list(), network, graph);
  const notes = KIND_ANALYSES[data.kind].distanceNotes(network);
  if (found.count <= MOST_SORTED) {
    return {
      columns: COLUMNS,
      rows: largestFirst([...rows], ({ distance }) => (distance === null ? null : -Number(distance))),
      notes,
    };
  }
  return {
    columns: COLUMNS,
    rows: streamRows(rows),
    count: () => Promise.resolve(found.count),
    notes: [
      ...notes,
      `${counted(found.count, 'path')} are too many to sort by distance, so they come in order of code.`,
    ],
  };
};

function* pathRows(found: Iterable<number[]>, { places, routes }: Network, graph: Digraph): Generator<Row> {
  const edgeBetween = edgeFinder(graph);
  for (const nodes of found) {
    const legs = nodes.slice(1).map((node, leg) => at(routes, edgeBetween(at(nodes, leg), node)).distance);
    const distance = legs.reduce<number | null>((sum, leg) => (sum === null || leg === null ? null : sum + leg), 0);
    yield {
      path: nodes.map((node) => at(places, node).code).join('>'),
      hops: legs.length,
      // Kilometres come to the metre, and adding them must not leave a trail of digits.
      distance: distance === null ? null : Math.round(distance * 1000) / 1000,
    };
  }
}
