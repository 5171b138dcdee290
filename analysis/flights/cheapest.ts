import type { FlightData } from '../../model/flights/scans.ts';
import type { Compute } from '../../model/query/analysis.ts';
import { at } from '../../util/at.ts';
import { compareNodes, type Digraph, edgesLeaving } from '../algorithms/digraph.ts';
import { distanceGraph, unmeasuredNotes } from '../algorithms/distance-graph.ts';
import { findPlace } from '../running/find-place.ts';
import { lacking } from '../running/requirements.ts';

export const compute: Compute<FlightData> = async (data, parameters) => {
  const network = await data.network();
  const { places } = network;
  const [source, target] = [parameters.from, parameters.to].map((code) =>
    code === undefined ? undefined : findPlace(data, places, String(code)),
  );
  const [base, perMile] = [Number(parameters.base), Number(parameters.perMile)];
  const graph = distanceGraph(network);
  const legs = graph.edges;
  if (legs.length === 0) throw lacking(data, 'cheapest', 'distance');

  const priced: (PricedPath | null)[] =
    source === undefined
      ? legs.map((leg) => ({
          cost: base + leg.weight * perMile,
          weight: leg.weight,
          nodes: [leg.source, leg.target],
        }))
      : cheapestPaths(graph, source, base, perMile);
  const endOf = ({ nodes }: PricedPath): number => at(nodes, nodes.length - 1);
  const codeOf = (node: number): string => at(places, node).code;
  const rows = priced
    .filter((path) => path !== null)
    .filter((path) => (target === undefined ? path.nodes.length > 1 : endOf(path) === target))
    .sort((a, b) => a.cost - b.cost || endOf(a) - endOf(b))
    .map((path) => ({
      code: codeOf(endOf(path)),
      fare: path.cost,
      path: path.nodes.map(codeOf).join('>'),
      hops: path.nodes.length - 1,
      distance: path.weight,
    }));

  const notes = [`These fares are a model, not prices: ${base} a leg plus ${Number(perMile.toPrecision(4))} a mile.`];
  notes.push(...unmeasuredNotes(network, graph));
  if (rows.length === 0) {
    const from = source === undefined ? '' : ` from ${codeOf(source)}`;
    notes.push(`No path leads${from} to ${target === undefined ? 'another airport' : codeOf(target)}.`);
  }
  return { rows, notes };
};

/** Dijkstra's algorithm, where a path costs a price per edge and a price per unit of the edges' weights. */

interface PricedPath {
  cost: number;
  weight: number;
  nodes: number[];
}

/**
 * The cheapest path to each node, or null where there is none. Of equal costs the one with fewer edges wins, then the
 * lighter, then the one with lower nodes. Each cost is worked out from its path's totals, so rounding does not add up.
 */
function cheapestPaths(graph: Digraph, source: number, perEdge: number, perWeight: number): (PricedPath | null)[] {
  const leaving = edgesLeaving(graph);
  const best = leaving.map((): PricedPath | null => null);
  const open = new Map([[source, { cost: 0, weight: 0, nodes: [source] }]]);
  while (open.size > 0) {
    const [node, path] = [...open].reduce((a, b) => (comparePaths(b[1], a[1]) < 0 ? b : a));
    open.delete(node);
    best[node] = path;
    for (const edge of at(leaving, node)) {
      if (best[edge.target]) continue;
      const weight = path.weight + edge.weight;
      const longer = {
        cost: path.nodes.length * perEdge + weight * perWeight,
        weight,
        nodes: [...path.nodes, edge.target],
      };
      const known = open.get(edge.target);
      if (!known || comparePaths(longer, known) < 0) open.set(edge.target, longer);
    }
  }
  return best;
}

function comparePaths(a: PricedPath, b: PricedPath): number {
  return a.cost - b.cost || a.nodes.length - b.nodes.length || a.weight - b.weight || compareNodes(a.nodes, b.nodes);
}
