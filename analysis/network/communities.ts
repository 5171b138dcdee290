import { counted } from '../../util/words.ts';
import type { Compute } from '../running/analysis.ts';
import { graphOf } from '../algorithms/digraph.ts';
import { louvainLabels } from '../algorithms/graphology.ts';
import { groupsOf } from '../algorithms/groups.ts';
import { propagateLabels } from '../algorithms/label-propagation.ts';
import { modularityOf } from '../algorithms/modularity.ts';
import { seededRandom } from '../algorithms/seeded-random.ts';
import { groupTable } from '../rows/group-table.ts';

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
    ...groupTable(network.places, groups, 'community'),
    notes: [modularity === null ? `${found}.` : `${found}, with a modularity of ${Number(modularity.toFixed(4))}.`],
  };
};
