import type { Airport, Route, RouteSums } from './network.ts';
import { compareText } from './words.ts';

const EARTH_RADIUS_MILES = 3958.7613;

export const ROUTE_SUMS = [
  'cancelled',
  'diverted',
  'totalDistance',
  'departureDelaySum',
  'departureDelayCount',
  'arrivalDelaySum',
  'arrivalDelayCount',
  'onTime',
] as const satisfies readonly (keyof RouteSums)[];

/** A sum in which a missing value is not 0: it is null only when both sides are. */
export function addKnown(a: number | null, b: number | null): number | null {
  return a === null ? b : a + (b ?? 0);
}

/** Whole miles along the great circle, or null when either airport has no coordinates. */
export function greatCircleMiles(a: Airport | undefined, b: Airport | undefined): number | null {
  if (a?.latitude == null || a.longitude === null || b?.latitude == null || b.longitude === null) return null;
  const radians = Math.PI / 180;
  const haversine =
    Math.sin(((b.latitude - a.latitude) * radians) / 2) ** 2 +
    Math.cos(a.latitude * radians) *
      Math.cos(b.latitude * radians) *
      Math.sin(((b.longitude - a.longitude) * radians) / 2) ** 2;
  return Math.round(2 * EARTH_RADIUS_MILES * Math.asin(Math.sqrt(haversine)));
}

/**
 * One sorted route per pair, from the routes of one or more months. A pair for which no month reports a distance
 * gets it from the airports' coordinates.
 */
export function combineRoutes(routes: Iterable<Route>, airports: readonly Airport[]): Route[] {
  const pairs = new Map<string, Route>();
  for (const route of routes) {
    const key = `${route.origin}\0${route.destination}`;
    const reported = route.distanceDerived ? null : route.distance;
    const known = pairs.get(key);
    if (!known) {
      pairs.set(key, { ...route, distance: reported, distanceDerived: false });
      continue;
    }
    known.flights += route.flights;
    if (reported !== null) known.distance = Math.max(known.distance ?? reported, reported);
    for (const sum of ROUTE_SUMS) known[sum] = addKnown(known[sum], route[sum]);
  }
  const byCode = new Map(airports.map((airport) => [airport.code, airport]));
  for (const route of pairs.values()) {
    if (route.distance !== null) continue;
    route.distance = greatCircleMiles(byCode.get(route.origin), byCode.get(route.destination));
    route.distanceDerived = route.distance !== null;
  }
  return [...pairs.values()].sort(
    (a, b) => compareText(a.origin, b.origin) || compareText(a.destination, b.destination),
  );
}
