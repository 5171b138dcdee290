import type { Airport } from '../../model/network.ts';
import type { ImportedReference } from '../../model/reference.ts';

/** A place of which only the code is known. */
export function unknownPlace(code: string): Airport {
  return { code, name: null, city: null, state: null, latitude: null, longitude: null, timeZone: null };
}

/** One entry for each code. A later entry wins field by field, and what it leaves out stays as it was. */
export function mergeStations(stations: readonly Airport[]): Map<string, Airport> {
  const byCode = new Map<string, Airport>();
  for (const station of stations) {
    const known = Object.entries(station).filter(([, value]) => value !== null);
    byCode.set(station.code, { ...(byCode.get(station.code) ?? station), ...Object.fromEntries(known) });
  }
  return byCode;
}

/**
 * Describes station codes from a dataset's imported list, laid over the `places` that its trip files gave. The places
 * of several months can be given together, the oldest first.
 */
export function stationDescriber(imported: ImportedReference, places: readonly Airport[]): (code: string) => Airport {
  const byCode = mergeStations([...places, ...imported.stations]);
  return (code) => byCode.get(code) ?? unknownPlace(code);
}
