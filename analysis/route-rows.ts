import type { Airport, Route, RouteSums } from '../model/network.ts';
import type { Cell, Row } from '../model/row.ts';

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

/** Reads one of a route's columns, as `routes` prints it and as `--where` sees it. */
export function routeReader(airports: readonly Airport[], column: string): (route: Route) => Cell {
  const ofEnd = (end: 'origin' | 'destination', fact: 'state' | 'name'): ((route: Route) => Cell) => {
    const facts = new Map(airports.map((airport) => [airport.code, airport[fact]]));
    return (route) => facts.get(route[end]) ?? null;
  };
  switch (column) {
    case 'origin':
    case 'destination':
    case 'flights':
    case 'distance':
    case 'distanceDerived':
      return (route) => route[column];
    case 'originState':
      return ofEnd('origin', 'state');
    case 'destinationState':
      return ofEnd('destination', 'state');
    case 'originName':
      return ofEnd('origin', 'name');
    case 'destinationName':
      return ofEnd('destination', 'name');
    case 'cancelledShare':
      return (route) => ratio(route.cancelled, route.flights);
    default:
      return (route) => punctuality(route)[column] ?? null;
  }
}
