import { placeListing } from '../rows/place-listing.ts';
import type { Compute } from '../running/analysis.ts';
import { coordinateNotes } from './straight-lines.ts';

export const compute: Compute = async (data) => {
  const network = await data.network();
  return { ...placeListing(network, ['code', 'name', 'latitude', 'longitude']), notes: coordinateNotes(network) };
};
