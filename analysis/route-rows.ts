import type { Network, RouteSums } from '../model/network.ts';
import type { Row } from '../model/row.ts';

export function ratio(part: number | null, whole: number | null): number | null {
  return part === null || whole === null || whole === 0 ? null : part / whole;
}

/** Means and shares are over the flights that report the delay. */
export function punctuality(sums: Omit<RouteSums, 'cancelled' | 'diverted' | 'totalDistance'>): Row {
  return {
    meanDepartureDelay: ratio(sums.departureDelaySum, sums.departureDelayCount),
    meanArrivalDelay: ratio(sums.arrivalDelaySum, sums.arrivalDelayCount),
    onTimeShare: ratio(sums.onTime, sums.arrivalDelayCount),
  };
}

/** One row per route, in the network's order, as `routes` prints it and as `--where` sees it. */
export function routeRows({ airports, routes }: Network): Row[] {
  const states = new Map(airports.map(({ code, state }) => [code, state]));
  return routes.map((route) => ({
    origin: route.origin,
    destination: route.destination,
    flights: route.flights,
    distance: route.distance,
    distanceDerived: route.distanceDerived,
    originState: states.get(route.origin) ?? null,
    destinationState: states.get(route.destination) ?? null,
    ...punctuality(route),
    cancelledShare: ratio(route.cancelled, route.flights),
  }));
}
