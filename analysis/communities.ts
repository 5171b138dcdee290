import { counted } from '../model/words.ts';
import type { Run } from './analysis.ts';
import { graphOf } from './graph/digraph.ts';
import { louvainLabels } from './graph/graphology.ts';
import { groupsOf } from './graph/groups.ts';
import { propagateLabels } from './graph/label-propagation.ts';
import { modularityOf } from './graph/modularity.ts';
import { seededRandom } from './graph/seeded-random.ts';
import { groupTable } from './group-table.ts';

/** Any fixed number would do. Changing it changes the communities of the same data. */
const SEED = 19_871_001;

export const run: Run = async (data, { method }) => {
  const network = await data.network();
  const graph = graphOf(network);
  const labels = (method === 'labels' ? propagateLabels : louvainLabels)(graph, seededRandom(SEED));
  const groups = groupsOf(labels);
  const modularity = modularityOf(graph, labels);
  const found = counted(groups.length, 'community', 'communities');
  return {
    ...groupTable(network.airports, groups, 'community'),
    notes: [modularity === null ? `${found}.` : `${found}, with a modularity of ${Number(modularity.toFixed(4))}.`],
  };
};
