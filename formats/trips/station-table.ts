import type { Place } from '../../model/network/network.ts';
import type { ImportedReference } from '../../model/network/reference.ts';
import { layOver, unknownPlace } from '../reference/place.ts';

/** One entry for each code, in which a later entry wins field by field. */
export function mergeStations(stations: readonly Place[]): Map<string, Place> {
  const byCode = new Map<string, Place>();
  for (const station of stations) byCode.set(station.code, layOver(byCode.get(station.code) ?? station, station));
  return byCode;
}

/**
 * Describes station codes from a dataset's imported list, laid over the `places` that its trip files gave. The places
 * of several months can be given together, the oldest first.
 */
export function stationDescriber(imported: ImportedReference, places: readonly Place[]): (code: string) => Place {
  const [described, listed] = [mergeStations(places), mergeStations(imported.stations)];
  return (code) => {
    // EcoBici pads the codes in its later trip files, and not in its list.
    const entry = listed.get(code) ?? listed.get(code.replace(/^0+(?=\d+$)/, ''));
    return layOver(described.get(code) ?? unknownPlace(code), { ...(entry ?? unknownPlace(code)), code });
  };
}
