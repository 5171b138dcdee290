import type { Route } from '../../model/network/network.ts';
import type { Compute } from '../../model/query/analysis.ts';
import { placeListing } from '../rows/place-listing.ts';
import { onBoard, onBoardColumns } from './on-board.ts';

const BOTH_WAYS = "An airport's passengers and seats are those of its departures and its arrivals together.";

export const compute: Compute = async (data, _, { columns }) => {
  const network = await data.network();
  const rows = placeListing(network, ['code', 'name', 'city', 'state', 'latitude', 'longitude', 'country', 'icao']);
  if (onBoardColumns(columns).length === 0) return { rows };
  const routesAt = new Map(network.places.map(({ code }): [string, Route[]] => [code, []]));
  for (const route of network.routes)
    for (const end of [route.origin, route.destination]) routesAt.get(end)?.push(route);
  return {
    rows: rows.map((row) => ({ ...row, ...onBoard(columns, routesAt.get(String(row.code)) ?? []) })),
    notes: [BOTH_WAYS],
  };
};
