import type { RouteSums } from '../../model/network/network.ts';
import type { Compute } from '../../model/query/analysis.ts';
import { ratio, sumOf } from '../../util/arithmetic.ts';
import { onBoard, totalOf } from './on-board.ts';

export const compute: Compute = async (data, _, { columns }) => {
  const { places, routes } = await data.network();
  const total = (sum: keyof RouteSums): number | null => totalOf(routes, sum);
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
    ...onBoard(columns, routes),
  };
  return { rows: [row] };
};
