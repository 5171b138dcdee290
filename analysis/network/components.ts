import type { Compute } from '../../model/query/analysis.ts';
import { counted } from '../../util/words.ts';
import { groupsOf, strongComponents, weakComponents } from '../algorithms/components.ts';
import { graphOf } from '../algorithms/digraph.ts';
import { groupRows } from '../rows/ranking.ts';

export const compute: Compute = async (data, { strong }) => {
  const network = await data.network();
  const groups = groupsOf((strong ? strongComponents : weakComponents)(graphOf(network)));
  return {
    rows: groupRows(network.places, groups, 'component'),
    notes: [`The network has ${counted(groups.length, `${strong ? 'strong' : 'weak'} component`)}.`],
  };
};
