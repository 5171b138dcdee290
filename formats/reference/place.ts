import type { Place } from '../../model/network/network.ts';

/** A place of which only the code is known. */
export function unknownPlace(code: string): Place {
  return { code, name: null, city: null, state: null, latitude: null, longitude: null, timeZone: null };
}

/** What the newer entry leaves out stays as it was. */
export function layOver<Known extends Place>(older: Known, newer: Known): Known {
  return { ...older, ...Object.fromEntries(Object.entries(newer).filter(([, value]) => value !== null)) };
}
