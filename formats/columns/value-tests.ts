// What a column's first values look like. They are never shown, since they may be about a person.
import { parseNumber } from '../values/numbers.ts';
import { parseCell, parseClock } from '../values/spellings.ts';

/** Whether there are values, and at least this share of them pass. */
export function mostly<Value>(values: readonly Value[], test: (value: Value) => boolean, share = 0.9): boolean {
  let spare = Math.floor(values.length * (1 - share) + 1e-9);
  return values.length > 0 && values.every((value) => test(value) || spare-- > 0);
}

export const numberIn = (text: string): number => parseNumber(text, '.') ?? NaN;

export function median(numbers: number[]): number {
  const sorted = numbers.filter((number) => !Number.isNaN(number)).sort((a, b) => a - b);
  return sorted[sorted.length >> 1] ?? NaN;
}

export function areBetween(values: string[], least: number, most: number): boolean {
  return mostly(values, (text) => numberIn(text) >= least && numberIn(text) <= most);
}

export function areWhole(values: string[], least: number, most: number): boolean {
  return areBetween(values, least, most) && mostly(values, (text) => Number.isInteger(numberIn(text)));
}

export function areFlags(values: string[]): boolean {
  return mostly(values, (text) => [0, 1].includes(parseCell(text, 'flag', '.') ?? NaN), 1);
}

/** Times of day, alone or after a date. A date that was saved with its midnight has none. */
export function haveClocks(values: string[]): boolean {
  return mostly(values, (text) => parseClock(text) !== undefined) && values.some(parseClock);
}

/** Whether a row holds values and not names. */
export function isRowOfValues(cells: string[]): boolean {
  const filled = cells.map((cell) => cell.trim()).filter(Boolean);
  // pandas numbers the columns that have no name.
  if (filled.length > 1 && filled.every((cell, at) => cell === String(at))) return false;
  return (
    filled.some((cell) => !Number.isNaN(numberIn(cell)) || /\d[-/:]\d+[-/:]\d|\d:\d\d/.test(cell)) ||
    (filled.length > 1 && filled.every((cell) => /^[A-Z\d]{2,3}$/.test(cell)))
  );
}
