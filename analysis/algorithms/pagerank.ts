/**
 * PageRank with the conventions of Spark GraphX. Rank that reaches a dead end leaks away, and the result is scaled to
 * sum to the number of nodes, or to 1 when it is measured from a source. graphology's own differs on both points.
 */
import { degrees, type Digraph } from './digraph.ts';

export const DEFAULT_ROUNDS = 10;
const DEFAULT_RESET = 0.15;

export interface PageRankOptions {
  rounds?: number;
  /** When set, rank is passed on until no increment is above this, and `rounds` is not used. */
  tolerance?: number;
  source?: number;
  reset?: number;
}

export function pageRank(graph: Digraph, options: PageRankOptions = {}): Float64Array {
  const { rounds = DEFAULT_ROUNDS, reset = DEFAULT_RESET, tolerance, source } = options;
  const { outward } = degrees(graph);
  const seeds = Float64Array.from(outward, (_, node) => (source === undefined || node === source ? 1 : 0));

  const passOn = (amounts: Float64Array): Float64Array => {
    const received = new Float64Array(graph.size);
    for (const { source: from, target, weight } of graph.edges) {
      // A node whose edges all weigh 0 is a dead end.
      if (weight === 0) continue;
      received[target] = (received[target] ?? 0) + ((amounts[from] ?? 0) * weight) / (outward[from] ?? 1);
    }
    return received.map((amount) => (1 - reset) * amount);
  };

  let ranks: Float64Array = seeds;
  if (tolerance === undefined) {
    for (let round = 0; round < rounds; round++) {
      ranks = passOn(ranks).map((amount, node) => amount + reset * (seeds[node] ?? 0));
    }
  } else {
    if (source === undefined) ranks = seeds.map(() => reset);
    let increments = ranks;
    while (increments.some((amount) => amount > tolerance)) {
      increments = passOn(increments.map((amount) => (amount > tolerance ? amount : 0)));
      ranks = increments.map((amount, node) => amount + (ranks[node] ?? 0));
    }
  }
  const scale = (source === undefined ? graph.size : 1) / ranks.reduce((sum, rank) => sum + rank, 0);
  return ranks.map((rank) => rank * scale);
}
