// Whether a column's values are airports. No table knows every airport, so the look of a code counts too.
import type { Column } from '../columns/column.ts';
import { mostly } from '../columns/value-tests.ts';
import { parseNumber } from '../values/numbers.ts';
import type { AirportTable } from './airport-table.ts';

/** What an end's values are, in the words of a message. A BTS ID stands for its code. */
type Sort = 'airport codes' | 'four-letter codes' | 'numbers' | 'names';

/** IATA's and ICAO's codes. */
const CODE = /^([A-Z]{3,4}|[a-z]{3,4})$/;

/** A code with brackets, the full stop of a sentence or the mark of a footnote. It is valid in JavaScript and in DuckDB. */
export const MARKED_CODE = '^[(\\[]?([A-Za-z]{3,4})[.,;:*)\\]]+$';
const markedCode = new RegExp(MARKED_CODE);

export const bareCode = (text: string): string => text.replace(markedCode, '$1').toUpperCase();

/** BTS's IDs have five digits, and its sequence IDs two more. */
export function idIn(text: string): number {
  const number = parseNumber(text, undefined) ?? NaN;
  return number >= 1e6 ? Math.trunc(number / 100) : number;
}

export function isKnown(text: string, airports: AirportTable): boolean {
  return airports.knows(bareCode(text)) || airports.codeOf(idIn(text)) !== undefined;
}

export function mayBeId(text: string, airports: AirportTable): boolean {
  const id = idIn(text);
  return (id >= 10_000 && id < 20_000) || airports.codeOf(id) !== undefined;
}

/** Two letters are a state or a country. One is an airport of an exercise. */
export function mayBeAirport(text: string, airports: AirportTable): boolean {
  return isKnown(text, airports) || CODE.test(text) || /^([a-z]|[a-z]{3})$/i.test(text);
}

export const areCodes = ({ values }: Column): boolean => mostly(values(), (text) => CODE.test(text));

function sortOfValue(text: string, airports: AirportTable): Sort {
  if (isKnown(text, airports) || mayBeId(text, airports)) return 'airport codes';
  if (parseNumber(text, undefined) !== undefined) return 'numbers';
  if (/^([a-z]|[a-z\d]{3})$/i.test(text)) return 'airport codes';
  return CODE.test(text) ? 'four-letter codes' : 'names';
}

/** The commonest sort. A column whose first rows are empty gets the benefit of the doubt. */
export function sortOf({ values }: Column, airports: AirportTable): Sort {
  const counts = new Map<Sort, number>([['airport codes', 0]]);
  for (const sort of values().map((text) => sortOfValue(text, airports))) counts.set(sort, (counts.get(sort) ?? 0) + 1);
  return [...counts].reduce((best, each) => (each[1] > best[1] ? each : best))[0];
}
