import { counted } from '../../util/words.ts';
import type { Compute } from '../running/analysis.ts';
import { graphOf } from '../algorithms/digraph.ts';
import { groupsOf } from '../algorithms/groups.ts';
import { strongComponents } from '../algorithms/strong-components.ts';
import { weakComponents } from '../algorithms/weak-components.ts';
import { groupTable } from '../rows/group-table.ts';

export const compute: Compute = async (data, { strong }) => {
  const network = await data.network();
  const groups = groupsOf((strong ? strongComponents : weakComponents)(graphOf(network)));
  return {
    ...groupTable(network.places, groups, 'component'),
    notes: [`The network has ${counted(groups.length, `${strong ? 'strong' : 'weak'} component`)}.`],
  };
};
