import type { RouteSums } from '../../model/network/network.ts';
import { addKnown } from '../../model/network/routes.ts';
import type { Compute } from '../running/analysis.ts';
import { ratio } from '../../util/ratio.ts';
import { tripSummary } from '../trips/summary.ts';

export const compute: Compute = async (data) => {
  if (data.kind === 'trips') return tripSummary(data);
  const { places, routes } = await data.network();
  const total = (sum: keyof RouteSums): number | null =>
    routes.reduce<number | null>((known, route) => addKnown(known, route[sum]), null);
  const row = {
    flights: routes.reduce((sum, route) => sum + route.flights, 0),
    airports: places.length,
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
