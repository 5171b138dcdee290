import type { RouteSums } from '../../model/network/network.ts';
import { addKnown } from '../../model/network/routes.ts';
import { sumOf } from '../../util/sum.ts';
import type { Compute } from '../running/analysis.ts';
import { ratio } from '../../util/ratio.ts';

export const compute: Compute = async (data) => {
  const { places, routes } = await data.network();
  const total = (sum: keyof RouteSums): number | null =>
    routes.reduce<number | null>((known, route) => addKnown(known, route[sum]), null);
  const row = {
    flights: sumOf(routes, (route) => route.flights),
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
