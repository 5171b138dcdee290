import type { Compute } from '../../model/query/analysis.ts';
import { at } from '../../util/at.ts';
import { counted } from '../../util/words.ts';
import { groupsOf } from '../algorithms/components.ts';
import { type Digraph, graphOf } from '../algorithms/digraph.ts';
import { louvainLabels } from '../algorithms/graphology.ts';
import { seededRandom } from '../algorithms/seeded-random.ts';
import { groupRows } from '../rows/ranking.ts';

/** Any fixed number would do. Changing it changes the communities of the same data. */
const SEED = 19_871_001;

export const compute: Compute = async (data, { method }) => {
  const network = await data.network();
  const graph = graphOf(network);
  const labels = (method === 'labels' ? propagateLabels : louvainLabels)(graph, seededRandom(SEED));
  const groups = groupsOf(labels);
  const modularity = modularityOf(graph, labels);
  const found = counted(groups.length, 'community', 'communities');
  return {
    rows: groupRows(network.places, groups, 'community'),
    notes: [modularity === null ? `${found}.` : `${found}, with a modularity of ${Number(modularity.toFixed(4))}.`],
  };
};

/**
 * Label propagation on the undirected, weighted graph without loops. Nodes take turns in a shuffled order, and one
 * changes its label only for a heavier one. Each change adds weight inside communities, so it always ends; updating
 * all nodes at once, as GraphX does, can swing between two states for ever.
 */

function propagateLabels({ size, edges }: Digraph, random: () => number): number[] {
  const labels = Array.from({ length: size }, (_, node) => node);
  const links = labels.map((): { other: number; weight: number }[] => []);
  for (const { source, target, weight } of edges) {
    if (source === target) continue;
    at(links, source).push({ other: target, weight });
    at(links, target).push({ other: source, weight });
  }
  const draws = labels.map(random);
  const turns = labels.toSorted((a, b) => at(draws, a) - at(draws, b));
  for (let changed = true; changed;) {
    changed = false;
    for (const node of turns) {
      const votes = new Map<number, number>();
      for (const { other, weight } of at(links, node)) {
        votes.set(at(labels, other), (votes.get(at(labels, other)) ?? 0) + weight);
      }
      for (const [label, weight] of votes) {
        if (weight <= (votes.get(at(labels, node)) ?? 0)) continue;
        labels[node] = label;
        changed = true;
      }
    }
  }
  return labels;
}

/**
 * Newman's modularity, with the weights of both directions added and loops dropped, or null when no edge is left.
 * graphology's gives the same, but first needs its own copy of the graph, which costs more than all the rest.
 */
function modularityOf({ edges }: Digraph, labels: readonly number[]): number | null {
  const ends = new Map<number, number>();
  let [total, inside] = [0, 0];
  for (const { source, target, weight } of edges) {
    if (source === target) continue;
    const pair = [at(labels, source), at(labels, target)];
    for (const label of pair) ends.set(label, (ends.get(label) ?? 0) + weight);
    total += weight;
    if (pair[0] === pair[1]) inside += weight;
  }
  if (total === 0) return null;
  return [...ends.values()].reduce((rest, weight) => rest - (weight / (2 * total)) ** 2, inside / total);
}
