import type { InputError } from '../../model/errors.ts';
import { damaged } from '../refusals.ts';

/** With fewer rows, numbers of one length are chance. */
const FEWEST_NUMBERS = 20;

export function cutShort(file: string, line: number): InputError {
  return damaged(file, `the last line (${line}) is cut short, so the file is truncated`);
}

/**
 * Whether a last line that has all its fields and no line end broke off inside its last value, as in `ATL,OR`. That
 * shows only where the other rows hold codes, IDs or dates, which are all of one length.
 */
export function endsInsideValue(cells: string[], others: string[][]): boolean {
  const last = cells.at(-1)?.trim() ?? '';
  const values = others.map((row) => row[cells.length - 1]?.trim() ?? '');
  const length = values[0]?.length ?? 0;
  if (last === '' || last.length >= length || values.some((value) => value.length !== length)) return false;
  if (values.every((value) => /^[A-Z]{3}$/.test(value))) return /^[A-Z]+$/.test(last);
  if (values.every((value) => /^\d{4}-\d\d-\d\d$/.test(value))) return /^[\d-]+$/.test(last);
  return values.length >= FEWEST_NUMBERS && /^\d+$/.test(last) && values.every((value) => /^1\d{4}$/.test(value));
}
