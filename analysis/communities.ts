import { counted } from '../model/words.ts';
import type { Analysis } from './analysis.ts';
import { graphOf } from './graph/digraph.ts';
import { groupsOf } from './graph/groups.ts';
import { propagateLabels } from './graph/label-propagation.ts';
import { seededRandom } from './graph/seeded-random.ts';
import { groupTable } from './group-table.ts';

/** Any fixed number would do. Changing it changes the communities of the same data. */
const SEED = 19_871_001;

export const communities: Analysis = {
  name: 'communities',
  description: 'Groups of airports that fly mostly among themselves',
  kinds: ['flights', 'trips'],
  example: 'communities --method labels',
  parameters: [
    {
      name: 'method',
      description: 'Louvain, or label propagation',
      type: 'text',
      choices: ['louvain', 'labels'],
      default: 'louvain',
    },
  ],
  archive: { communities: {}, 'communities-labels': { method: 'labels' } },
  // graphology takes about a kilobyte for each edge.
  tooCostly: ({ routes }) => routes > 100_000,
  async run(data, { method }) {
    const [network, { louvainLabels, modularityOf }] = await Promise.all([
      data.network(),
      import('./graph/graphology.ts'),
    ]);
    const graph = graphOf(network);
    const labels = (method === 'labels' ? propagateLabels : louvainLabels)(graph, seededRandom(SEED));
    const groups = groupsOf(labels);
    const modularity = modularityOf(graph, labels);
    const found = counted(groups.length, 'community', 'communities');
    return {
      ...groupTable(network.airports, groups, 'community'),
      notes: [modularity === null ? `${found}.` : `${found}, with a modularity of ${Number(modularity.toFixed(4))}.`],
    };
  },
};
