import { InputError } from '../../model/errors.ts';
import { quoted } from '../refusals.ts';
import type { FileTable } from './file-table.ts';

/** Case, accents, spaces and punctuation never tell two columns apart. */
export function plainName(name: string): string {
  return name
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

export function hasColumn(header: string[], names: readonly string[]): boolean {
  const plain = new Set(header.map(plainName));
  return names.some((name) => plain.has(plainName(name)));
}

/** Whether a header has every mark. A mark is any of the names between its bars. */
export function hasMarks(header: string[], marks: readonly string[]): boolean {
  return marks.every((mark) => hasColumn(header, mark.split('|')));
}

/** The position of the column with the first of these names that the table has. */
export function findColumn(table: FileTable, names: readonly string[]): number | undefined {
  const plain = table.header.map(plainName);
  const index = names.map((name) => plain.indexOf(plainName(name))).find((at) => at >= 0);
  if (index === undefined) return undefined;
  const differs = (other: number): boolean => table.sample.some((cells) => cells[other] !== cells[index]);
  if (plain.some((name, other) => name === plain[index] && differs(other))) {
    const cause = `two columns with different values are named ${quoted(table.header[index] ?? '')}`;
    throw new InputError(table.name, cause, 'Rename or remove one of them');
  }
  return index;
}

/** What the first rows hold in a column, trimmed. */
export function sampleValues(table: FileTable, index: number): string[] {
  return table.sample.map((cells) => (cells[index] ?? '').trim());
}
