import { metresBetween, type Place } from '../../model/network/network.ts';
import type { ListedStation, StationList } from '../../model/network/reference.ts';
import { unknownPlace } from '../reference/place.ts';
import { plainName } from '../tables/columns.ts';

/** A dock is moved around a corner, and a bike's own position is a little off. Neither is this far. */
export const FAR_METRES = 500;

/** What one column of a list makes of the stations that a month's trips name. */
export interface ColumnMatch {
  column: string;
  /** The list's stations by their code in this column, without its leading zeros. */
  index: Map<string, ListedStation>;
  /** The list's station for each of the trips' codes that the column has. */
  found: Map<string, ListedStation>;
  /** Of those, how many the trips give the same name, put nearby, and put far away. */
  sameName: number;
  near: number;
  far: number;
}

/** EcoBici pads its codes in some files and not in others. */
export const unpadded = (code: string): string => code.replace(/^0+(?=\d+$)/, '');

export function matchColumn({ stations }: StationList, column: string, places: readonly Place[]): ColumnMatch {
  const coded = stations.flatMap((station) => {
    const code = station.codes[column];
    return code === undefined ? [] : [[code, station] as const];
  });
  const exact = new Map(coded);
  const index = new Map(coded.map(([code, station]) => [unpadded(code), station]));
  const match: ColumnMatch = { column, index, found: new Map(), sameName: 0, near: 0, far: 0 };
  for (const place of places) {
    const station = exact.get(place.code) ?? index.get(unpadded(place.code));
    if (!station) continue;
    match.found.set(place.code, station);
    if (place.name && station.name && plainName(place.name) === plainName(station.name)) match.sameName++;
    const metres = metresBetween(place, placeOf(place.code, station));
    if (metres !== null) match[metres > FAR_METRES ? 'far' : 'near']++;
  }
  return match;
}

export function placeOf(code: string, { name, latitude, longitude }: ListedStation): Place {
  return { ...unknownPlace(code), name, latitude, longitude };
}

/** Whether some code means one station in one column and another station in the other. */
export function clashes(a: ColumnMatch, b: ColumnMatch): boolean {
  return [...a.index].some(([code, station]) => (b.index.get(code) ?? station) !== station);
}
