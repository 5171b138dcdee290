import { measuresOf } from '../../model/flights/measures.ts';
import { ON_BOARD, type Route } from '../../model/network/network.ts';
import { sumsOf } from '../../model/network/routes.ts';
import type { Compute } from '../../model/query/analysis.ts';
import { placeListing } from '../rows/place-listing.ts';

const BOTH_WAYS = "An airport's passengers and seats are those of its departures and its arrivals together.";

export const compute: Compute = async (data, _, { columns }) => {
  const network = await data.network();
  const rows = placeListing(network, ['code', 'name', 'city', 'state', 'latitude', 'longitude', 'country', 'icao']);
  if (!ON_BOARD.some((name) => columns.includes(name))) return { rows };
  const routesAt = new Map(network.places.map(({ code }): [string, Route[]] => [code, []]));
  for (const route of network.routes)
    for (const end of [route.origin, route.destination]) routesAt.get(end)?.push(route);
  return {
    rows: rows.map((row) => ({ ...row, ...measuresOf(sumsOf(routesAt.get(String(row.code)) ?? []), columns) })),
    notes: [BOTH_WAYS],
  };
};
