import { ratio, sumOf } from '../../util/arithmetic.ts';
import { at } from '../../util/at.ts';
import { type Digraph, neighbours } from './digraph.ts';

/**
 * Pearson's correlation of the degrees at the two ends of an edge, in the simple undirected graph. Null where all ends
 * have the same degree.
 */
export function assortativityOf(graph: Digraph): number | null {
  const around = neighbours(graph);
  const ends = sumOf(around, ({ length }) => length);
  if (ends === 0) return null;
  const mean = sumOf(around, ({ length }) => length ** 2) / ends;
  const excess = around.map(({ length }) => length - mean);
  let [covariance, variance] = [0, 0];
  for (const [node, others] of around.entries()) {
    covariance += at(excess, node) * sumOf(others, (other) => excess[other]);
    variance += at(excess, node) ** 2 * others.length;
  }
  return ratio(covariance, variance);
}
