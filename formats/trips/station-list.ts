import type { ImportedReference, ListedStation, StationList } from '../../model/network/reference.ts';
import { warnOfFaults, type List, type ListFormat, type WarnOfLines } from '../reference/list.ts';
import { STATION_FIELDS } from '../reference/names.ts';
import { positionIn } from '../reference/position.ts';
import { stationCode } from './codes.ts';

export const STATION_LIST: ListFormat = {
  name: 'stations',
  fields: STATION_FIELDS,
  severalCodes: true,
  read: (list, warn) => {
    const stations = stationsOf(list, warn);
    const stationLists = [{ file: list.file, codeColumns: list.codeColumns, joinOn: list.namedCode, stations }];
    return Promise.resolve({ entries: stations.length, table: stations.length > 0 ? { stationLists } : {} });
  },
  merge: (older, newer) => (newer.stationLists ?? []).reduce(withList, stationsPart(older)),
};

function stationsOf({ rows, delimiter, codeColumns, namedCode }: List, warn: WarnOfLines): ListedStation[] {
  const stations = new Map<string, ListedStation>();
  const [uncoded, unplaced, repeated]: [number[], number[], number[]] = [[], [], []];
  const columns = namedCode === undefined ? codeColumns : [namedCode];
  const seen = new Set<string>();
  for (const row of rows) {
    const codes = Object.fromEntries(Object.entries(row.codes).map(([at, text]) => [at, stationCode(text, delimiter)]));
    const keys = columns.flatMap((column) => (codes[column] === undefined ? [] : [`${column}\n${codes[column]}`]));
    if (keys.length === 0) {
      uncoded.push(row.line);
      continue;
    }
    const { position, badCoordinates } = positionIn(row);
    const name = row.name ?? null;
    if (badCoordinates) unplaced.push(row.line);
    if (name === null && position === null) continue;
    if (keys.some((key) => seen.has(key))) repeated.push(row.line);
    for (const key of keys) seen.add(key);
    stations.set(keys.join('\n'), { codes, name, latitude: null, longitude: null, ...position });
  }
  warnOfFaults(warn, 'station', { uncoded, unplaced, repeated });
  return [...stations.values()];
}

type StationsPart = Pick<ImportedReference, 'stations' | 'stationLists'>;

/** Without lists the key is left out, so that the reference of a dataset that has none keeps its version. */
function stationsPart({ stations, stationLists }: ImportedReference): StationsPart {
  return { stations, ...(stationLists && { stationLists }) };
}

/**
 * Lists stay apart, since each may be joined on another column. Those with the same code columns are editions of one
 * list: a column that the user names holds for all of them, and an edition goes once a newer one says all that it said.
 */
function withList({ stations, stationLists = [] }: StationsPart, added: StationList): StationsPart {
  const isEdition = (list: StationList): boolean => list.codeColumns.join('\n') === added.codeColumns.join('\n');
  const inherited = stationLists.findLast(isEdition)?.joinOn;
  const hasInherited = added.stations.some(({ codes }) => inherited !== undefined && inherited in codes);
  const joinOn = added.joinOn ?? (hasInherited ? inherited : undefined);
  const keyOf = ({ codes }: ListedStation): string =>
    (added.codeColumns.length > 0 ? added.codeColumns : [joinOn ?? '']).map((column) => codes[column]).join('\n');
  const byKey = new Map(added.stations.map((station) => [keyOf(station), station]));
  const isRestated = (station: ListedStation): boolean => {
    const newer = byKey.get(keyOf(station));
    return !!newer && (['name', 'latitude'] as const).every((fact) => station[fact] === null || newer[fact] !== null);
  };
  const kept = stationLists
    .filter((list) => !(isEdition(list) && list.stations.every(isRestated)))
    .map((list) => (isEdition(list) && list.codeColumns.length > 0 && added.joinOn ? { ...list, joinOn } : list));
  const again = new Set(added.stations.map(({ codes, name }) => [codes[added.codeColumns[0] ?? ''], name].join('\n')));
  const isLeft = ({ codes, name }: ListedStation): boolean => !again.has([codes.code, name].join('\n'));
  const earlier = kept.map((list) => (list.isUnchecked ? { ...list, stations: list.stations.filter(isLeft) } : list));
  return { stations, stationLists: [...earlier.filter((list) => list.stations.length > 0), { ...added, joinOn }] };
}
