import { counted } from '../model/words.ts';
import type { Analysis } from './analysis.ts';
import { graphOf } from './graph/digraph.ts';
import { groupsOf } from './graph/groups.ts';
import { strongComponents } from './graph/strong-components.ts';
import { weakComponents } from './graph/weak-components.ts';
import { groupTable } from './group-table.ts';

export const components: Analysis = {
  name: 'components',
  description: 'The parts of the network that are joined within themselves',
  kinds: ['flights', 'trips'],
  example: 'components --strong',
  parameters: [{ name: 'strong', description: 'require a way there and back along the routes', type: 'switch' }],
  archive: { components: {}, 'components-strong': { strong: true } },
  async run(data, { strong }) {
    const network = await data.network();
    const groups = groupsOf((strong ? strongComponents : weakComponents)(graphOf(network)));
    return {
      ...groupTable(network.airports, groups, 'component'),
      notes: [`The network has ${counted(groups.length, `${strong ? 'strong' : 'weak'} component`)}.`],
    };
  },
};
