import type { Network } from '../../model/network/network.ts';
import type { Compute } from '../../model/query/analysis.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import { type Row, streamRows } from '../../model/query/table.ts';
import { at } from '../../util/at.ts';
import { counted } from '../../util/words.ts';
import { compareNodes, type Digraph, type Edge, edgeFinder, edgesLeaving, graphOf } from '../algorithms/digraph.ts';
import { distanceGraph, unmeasuredNotes } from '../algorithms/distance-graph.ts';
import { hopsFrom, UNREACHABLE } from '../algorithms/hops.ts';
import { KIND_ANALYSES } from '../kinds.ts';
import { filteredNetwork } from '../languages/where/on-routes.ts';
import { largestFirst } from '../rows/ranking.ts';
import { findPlace } from '../running/find-place.ts';

/** Distances are added as whole thousandths of their unit, so that their sums have no rounding errors. */
const PARTS = 1000;

/** More paths than this are streamed as they are found, as sorting would hold them all. */
const MOST_SORTED = 100_000;

export const compute: Compute = async (data, parameters) => {
  const network = await filteredNetwork(data, parameters);
  const source = findPlace(data, network.places, String(parameters.from));
  const target = findPlace(data, network.places, String(parameters.to));
  const graph = graphOf(network);
  const found = shortestPaths(graph, source, target);
  const maxHops = Number(parameters.maxHops);
  if (!found || found.hops > maxHops) {
    const none = `No path leads from ${at(network.places, source).code} to ${at(network.places, target).code}`;
    const note = found
      ? `${none} within --max-hops ${maxHops}. The shortest has ${counted(found.hops, 'hop')}.`
      : `${none} on the routes ${parameters.where === undefined ? 'of this period' : 'that --where keeps'}.`;
    return { rows: [], notes: [note] };
  }
  const notes = KIND_ANALYSES[data.kind].distanceNotes(network);
  if (parameters.shortest !== undefined) {
    const shortest = byDistance(data, network, { source, target, count: Number(parameters.shortest), maxHops });
    return {
      rows: [...pathRows(shortest.paths, network, graph)],
      notes: [...notes, ...shortest.notes],
    };
  }
  const rows = pathRows(found.list(), network, graph);
  if (found.count <= MOST_SORTED) {
    return {
      rows: largestFirst([...rows], ({ distance }) => (distance === null ? null : -Number(distance))),
      notes,
    };
  }
  return {
    rows: streamRows(rows),
    count: () => Promise.resolve(found.count),
    notes: [
      ...notes,
      `${counted(found.count, 'path')} are too many to sort by distance, so they come in order of code.`,
    ],
  };
};

function byDistance(data: PeriodData, network: Network, wanted: PathsWanted): { paths: number[][]; notes: string[] } {
  const graph = distanceGraph(network, PARTS);
  if (graph.edges.length === 0) throw KIND_ANALYSES[data.kind].lackingDistances(data, 'paths --shortest');
  const notes = unmeasuredNotes(network, graph);
  // --max-hops has a default, so the user may not know that it hides a shorter path.
  const paths = lightestPaths(graph, { ...wanted, maxHops: Infinity });
  if (paths.some(({ length }) => length - 1 > wanted.maxHops)) {
    notes.push(`Some of the shortest paths have more than --max-hops ${wanted.maxHops}, and are left out.`);
    return { paths: lightestPaths(graph, wanted), notes };
  }
  if (paths.length < wanted.count) notes.push(`Found ${counted(paths.length, 'path')}: there are no more.`);
  return { paths, notes };
}

function* pathRows(found: Iterable<number[]>, { places, routes }: Network, graph: Digraph): Generator<Row> {
  const edgeBetween = edgeFinder(graph);
  for (const nodes of found) {
    const legs = nodes.slice(1).map((node, leg) => at(routes, edgeBetween(at(nodes, leg), node)).distance);
    const distance = legs.reduce<number | null>((sum, leg) => (sum === null || leg === null ? null : sum + leg), 0);
    yield {
      path: nodes.map((node) => at(places, node).code).join('>'),
      hops: legs.length,
      distance: distance === null ? null : Math.round(distance * PARTS) / PARTS,
    };
  }
}

interface ShortestPaths {
  hops: number;
  count: number;
  /** In ascending order of their nodes. There can be exponentially many, so they are made on demand. */
  list(): Generator<number[]>;
}

/** Every path with the fewest edges, or null when there is no path. */
function shortestPaths(graph: Digraph, source: number, target: number): ShortestPaths | null {
  const { hops, order } = hopsFrom(graph.predecessors, target);
  if (hops[source] === UNREACHABLE) return null;
  const nearer = (node: number): number[] =>
    node === target ? [] : at(graph.successors, node).filter((other) => hops[other] === at(hops, node) - 1);

  const counts = new Float64Array(graph.size);
  for (const node of order) {
    counts[node] = nearer(node).reduce((sum, other) => sum + at(counts, other), node === target ? 1 : 0);
  }
  return {
    hops: at(hops, source),
    count: at(counts, source),
    *list() {
      const open = [[source]];
      for (let path = open.pop(); path; path = open.pop()) {
        const last = at(path, path.length - 1);
        if (last === target) yield path;
        for (const other of nearer(last).reverse()) open.push([...path, other]);
      }
    },
  };
}

/**
 * The lightest paths between two nodes that visit no node twice, by Yen's algorithm in Lawler's form. Of equal weights
 * the one with fewer edges comes first, then the one with lower nodes. Weights must be whole, so that ties are exact.
 */

/** The paths that begin with `stem` and do not go on to one of `barred`. */
interface Branch {
  stem: number[];
  barred: number[];
}

/** A branch with the lightest of its paths. */
interface Candidate extends Branch {
  nodes: number[];
  weight: number;
}

interface PathsWanted {
  source: number;
  target: number;
  count: number;
  maxHops: number;
}

function lightestPaths(graph: Digraph, { source, target, count, maxHops }: PathsWanted): number[][] {
  const leaving = edgesLeaving(graph);
  const edgeBetween = edgeFinder(graph);
  const weightOf = (nodes: number[]): number =>
    nodes.slice(1).reduce((sum, node, leg) => sum + at(graph.edges, edgeBetween(at(nodes, leg), node)).weight, 0);
  const explore = (branch: Branch): Candidate[] => {
    const nodes = lightestOf(leaving, branch, target, maxHops);
    return nodes ? [{ ...branch, nodes, weight: weightOf(nodes) }] : [];
  };

  const found: number[][] = [];
  let candidates = explore({ stem: [source], barred: [] });
  for (let best = candidates.shift(); best; best = candidates.shift()) {
    const { nodes, stem, barred } = best;
    if (found.push(nodes) === count) break;
    // Every other path of the branch leaves this one somewhere.
    for (let shared = stem.length; shared < nodes.length; shared++) {
      const before = shared === stem.length ? barred : [];
      candidates.push(...explore({ stem: nodes.slice(0, shared), barred: [...before, at(nodes, shared)] }));
    }
    candidates = candidates
      .sort((a, b) => a.weight - b.weight || compareNodes(a.nodes, b.nodes))
      .slice(0, count - found.length);
  }
  return found;
}

/** Bellman and Ford's search, which adds one edge in each round and so can stop at `maxHops`. */
function lightestOf(leaving: Edge[][], { stem, barred }: Branch, target: number, maxHops: number): number[] | null {
  const start = at(stem, stem.length - 1);
  if (start === target) return stem;
  const lightest = new Float64Array(leaving.length).fill(Infinity);
  for (const node of stem) lightest[node] = 0;
  let best: number[] | null = null;
  let paths = [{ nodes: stem, weight: 0 }];
  for (let hops = stem.length; hops <= maxHops && paths.length > 0; hops++) {
    const cameBy = new Map<number, number[]>();
    for (const { nodes, weight } of paths) {
      if (weight >= at(lightest, target)) continue;
      const last = at(nodes, nodes.length - 1);
      for (const { target: next, weight: leg } of at(leaving, last)) {
        if (weight + leg >= (lightest[next] ?? 0) || (last === start && barred.includes(next))) continue;
        lightest[next] = weight + leg;
        cameBy.set(next, nodes);
      }
    }
    paths = [...cameBy]
      .map(([node, before]) => ({ nodes: [...before, node], weight: at(lightest, node) }))
      .sort((a, b) => compareNodes(a.nodes, b.nodes));
    const arrival = cameBy.get(target);
    if (arrival) best = [...arrival, target];
  }
  return best;
}
