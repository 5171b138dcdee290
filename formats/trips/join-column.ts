// Chooses the column of a station list that holds the codes which a month's trips use. Counting matches is not enough:
// EcoBici's station_id and short_name are both small numbers, so either matches nearly every code.
import type { Place } from '../../model/network/network.ts';
import type { StationList } from '../../model/network/reference.ts';
import { clashes, matchColumn, unpadded, type ColumnMatch } from './station-match.ts';

export type JoinReason = 'places' | 'zeros' | 'count' | 'names';

export type JoinChoice =
  /** The first column wins a code. `rivals` would have given other stations, and lost for `reason`. */
  | { verdict: 'joined'; columns: ColumnMatch[]; rivals: ColumnMatch[]; reason?: JoinReason }
  /** The columns match, and nothing tells which is meant, or the trips put the stations elsewhere. */
  | { verdict: 'ambiguous' | 'contradicted'; columns: ColumnMatch[] }
  | { verdict: 'unmatched'; columns: [] };

/** Whether a column is shown to be the right one, against another, for trips that name `total` stations. */
type Sign = (column: ColumnMatch, rival: ColumnMatch, total: number) => boolean;

/** The strongest first. */
const SIGNS: [JoinReason, Sign][] = [
  ['places', (column, rival) => agreement(column) > Math.max(2 * agreement(rival), column.found.size / 2)],
  ['zeros', (column, rival) => padded(column) > 0 && padded(rival) === 0 && keepsUp(column, rival)],
  // A column that has every number matches any small code, so its lead counts only when nothing else does.
  ['count', (column, rival, total) => leads(column, rival, total) && !hasEveryNumber(column)],
  ['names', (column, rival) => isInNames(column) && !isInNames(rival) && keepsUp(column, rival)],
  ['count', leads],
];

export function chooseColumns(list: StationList, places: readonly Place[]): JoinChoice {
  const matching = candidatesOf(list, places);
  if (matching.length === 0) return { verdict: 'unmatched', columns: [] };
  // A list with one code may well have been imported to correct the trips' positions.
  const plain = list.joinOn ?? (list.codeColumns.length === 1 ? list.codeColumns[0] : undefined);
  const credible = matching.filter(({ far, near, sameName }) => far <= Math.max(near, sameName));
  const left = credible.length > 0 ? credible : matching.filter(({ column }) => column === plain);
  // A column of an unknown name has to do as well as the known ones.
  const isKnown = ({ column }: ColumnMatch): boolean => column === plain || list.codeColumns.includes(column);
  const mostKnown = Math.max(0, ...left.filter(isKnown).map(({ found }) => found.size));
  const columns = left.filter((one) => isKnown(one) || one.found.size >= mostKnown);
  const [best] = columns;
  if (!best) return { verdict: 'contradicted', columns: matching };

  const rivalsOf = (one: ColumnMatch): ColumnMatch[] => columns.filter((other) => disagrees(other, one));
  const joined = (winner: ColumnMatch, reason?: JoinReason): JoinChoice => {
    const used = [winner];
    // A month in which a system changed its codes has both sorts.
    for (const other of columns.filter(isKnown)) {
      const adds = [...other.found.keys()].some((code) => !used.some(({ found }) => found.has(code)));
      if (adds && !used.some((one) => clashes(one, other))) used.push(other);
    }
    const rivals = matching.filter((other) => disagrees(other, winner));
    return {
      verdict: 'joined',
      columns: used,
      rivals,
      reason: reason ?? (rivals.some(({ far }) => far > 0) ? 'places' : 'count'),
    };
  };
  if (rivalsOf(best).length === 0) return joined(best);
  for (const [reason, shows] of SIGNS) {
    const beats = (one: ColumnMatch, rival: ColumnMatch): boolean => shows(one, rival, places.length);
    // A third column that matches a few codes by chance must not keep a sign from deciding between the other two.
    const winner = columns.find((one) => {
      const rivals = rivalsOf(one);
      const [closest] = rivals;
      return (
        closest && beats(one, closest) && rivals.every((rival) => beats(one, rival) || leads(one, rival, places.length))
      );
    });
    if (winner) return joined(winner, reason);
  }
  return { verdict: 'ambiguous', columns: [best, ...rivalsOf(best)] };
}

/** The columns that match, the one with most matches first. One of an unknown name has to match most codes. */
function candidatesOf(list: StationList, places: readonly Place[]): ColumnMatch[] {
  const { joinOn, codeColumns, stations } = list;
  const known = joinOn === undefined ? codeColumns : [joinOn];
  const others = joinOn === undefined ? stations.flatMap(({ codes }) => Object.keys(codes)) : [];
  return [...new Set([...known, ...others])]
    .map((column) => matchColumn(list, column, places))
    .filter(({ column, found }) => found.size > (known.includes(column) ? 0 : places.length / 2))
    .sort((a, b) => b.found.size - a.found.size);
}

/** Whether a column would give some of the trips' codes another station than the chosen one does. */
function disagrees(other: ColumnMatch, chosen: ColumnMatch): boolean {
  return [...other.found].some(([code, station]) => chosen.found.get(code) !== station) && clashes(other, chosen);
}

function agreement({ sameName, near }: ColumnMatch): number {
  return Math.max(sameName, near);
}

/** How many of the trips' codes have leading zeros that the column has too. */
function padded({ column, found }: ColumnMatch): number {
  return [...found].filter(([code, { codes }]) => code !== unpadded(code) && codes[column] === code).length;
}

function keepsUp(column: ColumnMatch, rival: ColumnMatch): boolean {
  return column.found.size >= 0.8 * rival.found.size;
}

/** Stations close and open, so a few more matches prove nothing unless the column misses next to none. */
function leads({ found }: ColumnMatch, rival: ColumnMatch, total: number): boolean {
  const [misses, rivalMisses] = [total - found.size, total - rival.found.size];
  return found.size > 2 * rival.found.size || rivalMisses >= 3 * misses + Math.min(3, total / 10);
}

function hasEveryNumber({ index }: ColumnMatch): boolean {
  const numbers = [...index.keys()]
    .map(Number)
    .filter(Number.isInteger)
    .sort((a, b) => a - b);
  return numbers.length > 0.98 * ((numbers.at(-1) ?? Infinity) - (numbers[0] ?? 0) + 1);
}

/** Whether the code is the one on the station's sign, as 017 is in `CE-017 Reforma`. */
function isInNames({ found }: ColumnMatch): boolean {
  const shown = [...found].filter(([code, { name }]) =>
    (name ?? '')
      .toUpperCase()
      .split(/[^\p{L}\d]+/u)
      .map(unpadded)
      .includes(unpadded(code)),
  );
  return shown.length > found.size / 2;
}
