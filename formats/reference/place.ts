import type { Airport } from '../../model/network.ts';

/** A place of which only the code is known. */
export function unknownPlace(code: string): Airport {
  return { code, name: null, city: null, state: null, latitude: null, longitude: null, timeZone: null };
}

/** What the newer entry leaves out stays as it was. */
export function layOver<Place extends Airport>(older: Place, newer: Place): Place {
  return { ...older, ...Object.fromEntries(Object.entries(newer).filter(([, value]) => value !== null)) };
}
