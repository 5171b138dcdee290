import { counted } from '../model/words.ts';
import type { Run } from './analysis.ts';
import { graphOf } from './graph/digraph.ts';
import { groupsOf } from './graph/groups.ts';
import { strongComponents } from './graph/strong-components.ts';
import { weakComponents } from './graph/weak-components.ts';
import { groupTable } from './group-table.ts';

export const run: Run = async (data, { strong }) => {
  const network = await data.network();
  const groups = groupsOf((strong ? strongComponents : weakComponents)(graphOf(network)));
  return {
    ...groupTable(network.airports, groups, 'component'),
    notes: [`The network has ${counted(groups.length, `${strong ? 'strong' : 'weak'} component`)}.`],
  };
};
