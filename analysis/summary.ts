import type { RouteSums } from '../model/network.ts';
import { addKnown } from '../model/routes.ts';
import type { Run } from './analysis.ts';
import { punctuality } from './route-rows.ts';
import { tripSummary } from './trips/summary.ts';

export const run: Run = async (data) => {
  if (data.kind === 'trips') return tripSummary(data);
  const { airports, routes } = await data.network();
  const total = (sum: keyof RouteSums): number | null =>
    routes.reduce<number | null>((known, route) => addKnown(known, route[sum]), null);
  const row = {
    flights: routes.reduce((sum, route) => sum + route.flights, 0),
    airports: airports.length,
    routes: routes.length,
    cancelled: total('cancelled'),
    distance: total('totalDistance'),
    diverted: total('diverted'),
    ...punctuality({
      departureDelaySum: total('departureDelaySum'),
      departureDelayCount: total('departureDelayCount'),
      arrivalDelaySum: total('arrivalDelaySum'),
      arrivalDelayCount: total('arrivalDelayCount'),
      onTime: total('onTime'),
    }),
  };
  return { columns: Object.keys(row), rows: [row] };
};
