import { hasColumn, plainName } from '../tables/columns.ts';
import type { FileTable } from '../tables/file-table.ts';
import { filledValues, type ListColumns } from './list-columns.ts';

const MOST_OTHERS = 8;
const LONGEST_CODE = 64;

/** What programs call the numbers that they give to rows. Small codes would match these by chance. */
const ROW_NUMBERS = /^(|unnamed\d+|index|objectid\d*|fid|gid|outerid)$/;

/**
 * The columns that may hold a place's code: those with one of the `names`, the preferred first, and others whose
 * values tell the rows apart.
 */
export function codeColumnsOf(
  table: FileTable,
  names: readonly string[],
  columns: ListColumns,
): { known: number[]; others: number[] } {
  const rankOf = (at: number): number => names.findIndex((name) => hasColumn([table.header[at] ?? ''], [name]));
  const facts = [...columns].filter(([field]) => field !== 'code' && field !== 'name').map(([, index]) => index);
  const free = [...table.header.keys()].filter((at) => !facts.includes(at));
  const named = free.filter((at) => rankOf(at) >= 0).sort((a, b) => rankOf(a) - rankOf(b));
  const known = named.filter((at, rank) => rank === 0 || tellsApart(filledValues(table, at)));
  const others = free.filter((at) => {
    if (rankOf(at) >= 0 || ROW_NUMBERS.test(plainName(table.header[at] ?? ''))) return false;
    const values = filledValues(table, at);
    return values.length > table.sample.length / 2 && tellsApart(values) && !countsRows(values);
  });
  return { known, others: others.slice(0, MOST_OTHERS) };
}

function tellsApart(values: string[]): boolean {
  const codes = new Set(values.filter((value) => value.length <= LONGEST_CODE && !/^[[{]|:\/\//.test(value)));
  return codes.size > 0.9 * values.length;
}

function countsRows(values: string[]): boolean {
  return [0, 1].some((first) => values.every((value, at) => Number(value) === first + at));
}
