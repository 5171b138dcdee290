import type { Place } from './network.ts';

export const EARTH_RADIUS_METRES = 6_371_008.8;

/** Along the great circle. Null without coordinates. */
export function metresBetween(a: Place | undefined, b: Place | undefined): number | null {
  if (a?.latitude == null || a.longitude === null || b?.latitude == null || b.longitude === null) return null;
  const radians = Math.PI / 180;
  const haversine =
    Math.sin(((b.latitude - a.latitude) * radians) / 2) ** 2 +
    Math.cos(a.latitude * radians) *
      Math.cos(b.latitude * radians) *
      Math.sin(((b.longitude - a.longitude) * radians) / 2) ** 2;
  return 2 * EARTH_RADIUS_METRES * Math.asin(Math.min(1, Math.sqrt(haversine)));
}
