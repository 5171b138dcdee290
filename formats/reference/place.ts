import type { Place } from '../../model/network/network.ts';

/** A place of which only the code is known. */
export function unknownPlace(code: string): Place {
  return { code, name: null, city: null, state: null, latitude: null, longitude: null, timeZone: null };
}

/** What the newer entry leaves out stays as it was. */
export function layOver<Known extends object>(older: Known, newer: Known): Known {
  return { ...older, ...Object.fromEntries(Object.entries(newer).filter(([, value]) => value !== null)) };
}

/** Adds places to those by code. A later entry wins field by field. */
export function mergePlaces(places: Iterable<Place>, byCode = new Map<string, Place>()): Map<string, Place> {
  for (const place of places) byCode.set(place.code, layOver(byCode.get(place.code) ?? place, place));
  return byCode;
}
