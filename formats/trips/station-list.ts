import type { Place } from '../../model/network/network.ts';
import { warnOfFaults, type List, type ListFormat, type WarnOfLines } from '../reference/list.ts';
import { unknownPlace } from '../reference/place.ts';
import { positionIn } from '../reference/position.ts';
import { stationCode } from './codes.ts';
import { mergeStations } from './station-table.ts';

export const STATION_LIST: ListFormat = {
  name: 'stations',
  read: (list, warn) => Promise.resolve({ stations: stationsOf(list, warn) }),
  merge: (older, newer) => ({ stations: [...mergeStations([...older.stations, ...newer.stations]).values()] }),
};

function stationsOf({ rows, delimiter }: List, warn: WarnOfLines): Place[] {
  const stations = new Map<string, Place>();
  const [uncoded, unplaced, repeated]: [number[], number[], number[]] = [[], [], []];
  for (const row of rows) {
    if (!row.code) {
      uncoded.push(row.line);
      continue;
    }
    const code = stationCode(row.code, delimiter);
    const { position, badCoordinates } = positionIn(row);
    const name = row.name ?? null;
    if (badCoordinates) unplaced.push(row.line);
    if (name === null && position === null) continue;
    if (stations.has(code)) repeated.push(row.line);
    stations.set(code, { ...unknownPlace(code), name, ...position });
  }
  warnOfFaults(warn, 'station', { uncoded, unplaced, repeated });
  return [...stations.values()];
}
