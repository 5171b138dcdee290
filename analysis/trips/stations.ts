import type { Compute } from '../../model/query/analysis.ts';
import { placeListing } from '../rows/place-listing.ts';
import { coordinateNotes } from './notes.ts';

export const compute: Compute = async (data) => {
  const network = await data.network();
  return { rows: placeListing(network, ['code', 'name', 'latitude', 'longitude']), notes: coordinateNotes(network) };
};
