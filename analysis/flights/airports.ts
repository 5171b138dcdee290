import { placeListing } from '../rows/place-listing.ts';
import type { Compute } from '../running/analysis.ts';

export const compute: Compute = async (data) => ({
  ...placeListing(await data.network(), ['code', 'name', 'city', 'state', 'latitude', 'longitude']),
  notes: [],
});
