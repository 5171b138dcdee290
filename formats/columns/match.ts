import type { MatchedBy, ReadOptions } from '../../model/records/reading.ts';
import { plainName } from '../tables/columns.ts';
import { partitionsOf } from '../tables/file-names.ts';
import type { SampledTable } from '../tables/file-table.ts';
import { baseOf, type Column, columnsOf, constantColumn, isConstant } from './column.ts';
import { type Field, type Fields, says } from './field.ts';
import { applyColumnFlags, applySetFlags } from './given.ts';
import type { Unit } from './units.ts';
import type { Concept } from './vocabulary.ts';

/** With fewer of a layout's spare columns, a table may just share a name with it. */
const FEWEST_USUAL = 3;

/** The two fields that every kind has. */
export const ENDS = ['origin', 'destination'] as const;
export type End = (typeof ENDS)[number];

/** The column that a field is read from, and how it was chosen. */
export interface FieldColumn {
  column: Column;
  by: MatchedBy;
  unit?: Unit;
}

/** Which column of a table is which field of one kind. The kind may amend it before it maps the columns. */
export interface Match {
  table: SampledTable;
  fields: Fields;
  options: ReadOptions;
  /** The table's own columns, then those that its folders stand for. */
  columns: Column[];
  found: Map<string, FieldColumn>;
  /** The columns that claim a field equally well. A field that is also found has two columns of one known name. */
  rivals: Map<string, Column[]>;
  /** Columns of a known name whose values are something else. */
  doubted: Map<string, { column: Column; objection: string }>;
  /** Columns that the kind has given up. */
  dismissed: Set<Column>;
  /** Whether a column is one that a known layout always has and that holds no field. */
  isUsual: (column: Column) => boolean;
  guesses: string[];
  warnings: string[];
}

/** Gives each field its column: by the user's flag, else by a known name, else by meaning, else from a folder or `--set`. */
export function matchColumns(
  table: SampledTable,
  { fields, usualSpares }: { fields: Fields; usualSpares: RegExp },
  options: ReadOptions,
): Match {
  const own = columnsOf(table, options.dateFormat);
  const folders = partitionsOf(table.name).map(([name, value]) =>
    constantColumn(name, value, `${name}=${value}`, options.dateFormat),
  );
  const usual = own.filter(({ argument, name, plain }) => argument === name && usualSpares.test(plain));
  const match: Match = {
    ...{ table, fields, options, columns: [...own, ...folders] },
    ...{ found: new Map(), rivals: new Map(), doubted: new Map(), dismissed: new Set(), guesses: [], warnings: [] },
    isUsual: (column) => usual.length >= FEWEST_USUAL && usual.includes(column),
  };
  applyColumnFlags(match);
  const forOpenFields = (step: (name: string, field: Field) => void): void => {
    for (const [name, field] of Object.entries(fields)) if (isOpen(match, name)) step(name, field);
  };
  for (const columns of [own, folders]) {
    forOpenFields((name, field) => takeByName(match, name, field, columns));
    forOpenFields((name, field) => takeByMeaning(match, name, field, columns));
  }
  forOpenFields((name, field) => takeRepeat(match, name, field));
  noteNamesakes(match);
  applySetFlags(match);
  return match;
}

/** Whether a field has no column, and the user has not turned it off. */
export function isOpen({ found, options }: Match, name: string): boolean {
  return !found.has(name) && options.columns?.[name] !== '';
}

/** Takes a field's column away, and keeps it from being suggested. */
export function dismiss({ found, dismissed }: Match, name: string): void {
  const chosen = found.get(name);
  if (chosen) dismissed.add(chosen.column);
  found.delete(name);
}

/** Whether any column's name has one of these concepts. */
export function speaksOf({ columns }: Match, ...words: Concept[]): boolean {
  return columns.some(({ concepts }) => words.some((word) => concepts.has(word)));
}

/** The columns that no field has. A date is often taken from a column that holds more, so its flag leaves that free. */
export function freeColumns({ found, columns }: Match): Column[] {
  const holders = [...found].filter(([name, { by }]) => name !== 'date' || by !== 'flag');
  return columns.filter(
    (column) => !column.personal && !holders.some(([, chosen]) => baseOf(chosen.column) === column),
  );
}

function take(match: Match, name: string, column: Column, by: MatchedBy): void {
  match.found.set(name, { column, by: isConstant(column) ? 'folder' : by, unit: column.unit });
}

function takeByName(match: Match, name: string, field: Field, columns: Column[]): void {
  const free = freeColumns(match);
  for (const known of field.names.map(plainName)) {
    const column = columns.find((each) => each.plain === known && free.includes(each));
    if (!column) continue;
    const objection = field.objection?.(column);
    if (objection === undefined) take(match, name, column, 'name');
    else if (!match.doubted.has(name)) match.doubted.set(name, { column, objection });
    if (match.found.has(name)) return;
  }
}

/** A name with an unknown word may mean anything, so it counts only where the values prove the rest. */
function takeByMeaning(match: Match, name: string, field: Field, columns: Column[]): void {
  if (field.needless?.(match) || match.rivals.has(name)) return;
  const free = freeColumns(match).filter((column) => columns.includes(column) && !match.isUsual(column));
  // Garbled values cannot be judged. Taking their column has the table refused, where leaving it would lose the field.
  const { decoding } = match.table;
  const isGarbled = ({ values }: Column): boolean => !!decoding && values().some((text) => decoding.isGarbled(text));
  for (const hasUnknown of [false, true]) {
    const bearsOut = (column: Column): boolean =>
      hasUnknown
        ? field.fits(column, match) && field.proves?.(column, match) === true
        : field.fits(column, match) || isGarbled(column);
    for (const phrase of field.means) {
      const [first, ...others] = free.filter(
        (column) => column.hasUnknown === hasUnknown && says(column, phrase, field) && bearsOut(column),
      );
      if (!first) continue;
      const rivals = others.filter((other) => differ(match, first, other));
      if (rivals.length === 0) take(match, name, first, 'meaning');
      else match.rivals.set(name, [first, ...rivals]);
      return;
    }
  }
}

/** A header that names the start's column twice means the end by the second. pandas and DuckDB add `.1` or `_1` to it. */
function takeRepeat(match: Match, name: string, field: Field): void {
  const first = match.found.get(field.repeats ?? '')?.column;
  if (!first) return;
  const [second, third] = freeColumns(match).filter(
    (column) =>
      [first.plain, `${first.plain}1`].includes(column.plain) &&
      column.index > first.index &&
      differ(match, first, column),
  );
  if (second && !third && field.fits(second, match)) take(match, name, second, 'meaning');
}

function noteNamesakes(match: Match): void {
  const free = freeColumns(match).filter((column) => !isConstant(column));
  for (const [name, { column, by }] of match.found) {
    const others = free.filter((other) => other.plain === column.plain && differ(match, column, other));
    if (by === 'name' && others.length > 0) match.rivals.set(name, [column, ...others]);
  }
}

function differ({ table }: Match, a: Column, b: Column): boolean {
  return table.sample.some((cells) => (a.constant ?? cells[a.index]) !== (b.constant ?? cells[b.index]));
}
