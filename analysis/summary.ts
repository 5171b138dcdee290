import type { RouteSums } from '../model/network.ts';
import { addKnown } from '../model/routes.ts';
import type { Run } from './analysis.ts';
import { ratio } from './ratio.ts';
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
    meanDepartureDelay: ratio(total('departureDelaySum'), total('departureDelayCount')),
    meanArrivalDelay: ratio(total('arrivalDelaySum'), total('arrivalDelayCount')),
    onTimeShare: ratio(total('onTime'), total('arrivalDelayCount')),
  };
  return { columns: Object.keys(row), rows: [row] };
};
