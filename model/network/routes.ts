import { compareText } from '../../util/words.ts';
import { type KindName, KINDS } from '../kinds.ts';
import { metresBetween, type Place, type Route, type RouteSums } from './network.ts';

export const ROUTE_SUMS = [
  'cancelled',
  'cancelledKnown',
  'diverted',
  'totalDistance',
  'departureDelaySum',
  'departureDelayCount',
  'arrivalDelaySum',
  'arrivalDelayCount',
  'departureMinutesLateSum',
  'departureMinutesLateCount',
  'arrivalMinutesLateSum',
  'arrivalMinutesLateCount',
  'onTime',
  'operations',
  'passengers',
  'seats',
  'seatedPassengers',
  'offeredSeats',
  'passengerMiles',
  'seatMiles',
  'otherService',
] as const satisfies readonly (keyof RouteSums)[];

/** Raise it when a stored ROUTE would lack a sum, or have another value for one, and add a migration that runs `renewSums`. */
export const SUMS_VERSION = 2;

/** A route with only its count. It is a literal, because an object that is built up by spreading is larger and slower. */
export function countedRoute(origin: string, destination: string, flights: number): Route {
  return {
    origin,
    destination,
    flights,
    distance: null,
    distanceDerived: false,
    cancelled: null,
    cancelledKnown: null,
    diverted: null,
    totalDistance: null,
    departureDelaySum: null,
    departureDelayCount: null,
    arrivalDelaySum: null,
    arrivalDelayCount: null,
    departureMinutesLateSum: null,
    departureMinutesLateCount: null,
    arrivalMinutesLateSum: null,
    arrivalMinutesLateCount: null,
    onTime: null,
    operations: null,
    passengers: null,
    seats: null,
    seatedPassengers: null,
    offeredSeats: null,
    passengerMiles: null,
    seatMiles: null,
    otherService: null,
  };
}

const NO_SUMS = countedRoute('', '', 0);

/** The same in a third of the memory, for a kind that has no sums. They are inherited, so a spread or JSON leaves them out. */
export function bareRoute(origin: string, destination: string, flights: number): Route {
  const own = { __proto__: NO_SUMS, origin, destination, flights, distance: null, distanceDerived: false };
  return own as typeof own & RouteSums;
}

/** A sum in which a missing value is not 0: it is null only when both sides are. */
export function addKnown(a: number | null, b: number | null): number | null {
  return a === null ? b : a + (b ?? 0);
}

/** The sums of some routes together. */
export function sumsOf(routes: readonly RouteSums[]): RouteSums {
  const total = countedRoute('', '', 0);
  for (const route of routes) for (const sum of ROUTE_SUMS) total[sum] = addKnown(total[sum], route[sum]);
  return total;
}

/** Along the great circle, in the unit of the kind. Null without coordinates. */
export function straightLine(a: Place | undefined, b: Place | undefined, kind: KindName): number | null {
  const metres = metresBetween(a, b);
  return metres === null ? null : KINDS[kind].distanceFromMetres(metres);
}

/** Adds up the routes of months to one for each pair. Only a distance that a month reports is kept. */
export class RouteAdder {
  private readonly origins = new Map<string, Map<string, Route>>();

  add(routes: Iterable<Route>): this {
    for (const route of routes) {
      const leaving = this.origins.get(route.origin) ?? new Map<string, Route>();
      const reported = route.distanceDerived ? null : route.distance;
      const known = leaving.get(route.destination);
      if (!known) {
        leaving.set(route.destination, { ...NO_SUMS, ...route, distance: reported, distanceDerived: false });
        this.origins.set(route.origin, leaving);
        continue;
      }
      known.flights += route.flights;
      if (reported !== null) known.distance = Math.max(known.distance ?? reported, reported);
      for (const sum of ROUTE_SUMS) known[sum] = addKnown(known[sum], route[sum]);
    }
    return this;
  }

  get routes(): Route[] {
    return [...this.origins.values()].flatMap((leaving) => [...leaving.values()]);
  }
}

/** One complete route per pair, from the routes of one or more months. */
export function combineRoutes(routes: Iterable<Route>, places: readonly Place[], kind: KindName): Route[] {
  return completeRoutes(new RouteAdder().add(routes).routes, places, kind);
}

/**
 * Sorts routes that are one per pair, and gives those without a distance the one between their places. It changes them in
 * place, since a city has a million.
 */
export function completeRoutes(routes: Route[], places: readonly Place[], kind: KindName): Route[] {
  const byCode = new Map(places.map((place) => [place.code, place]));
  for (const route of routes) {
    if (route.distance !== null) continue;
    route.distance = straightLine(byCode.get(route.origin), byCode.get(route.destination), kind);
    route.distanceDerived = route.distance !== null;
  }
  return routes.sort((a, b) => compareText(a.origin, b.origin) || compareText(a.destination, b.destination));
}

export function endsOf(routes: readonly Route[]): Set<string> {
  const ends = new Set<string>();
  for (const { origin, destination } of routes) ends.add(origin).add(destination);
  return ends;
}
