import type { Place, Route } from '../../model/network/network.ts';
import type { Cell } from '../../model/query/table.ts';
import { ratio } from '../../util/ratio.ts';

/** Reads one of a route's columns, as `routes` prints it and as `--where` sees it. A mean is over the flights that report it. */
export function routeReader(airports: readonly Place[], column: string): (route: Route) => Cell {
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
    case 'meanDepartureDelay':
      return (route) => ratio(route.departureDelaySum, route.departureDelayCount);
    case 'meanArrivalDelay':
      return (route) => ratio(route.arrivalDelaySum, route.arrivalDelayCount);
    case 'onTimeShare':
      return (route) => ratio(route.onTime, route.arrivalDelayCount);
    default:
      throw new Error(`A route has no column ${column}.`);
  }
}
