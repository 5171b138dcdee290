// What the columns of a result mean. The terminal, the explorer, OpenAPI and the client's types all go by this.
import type { Cell, Row, Table } from './table.ts';

/** Each type of column, with the values that its cells hold. */
interface CellTypes {
  text: string;
  /** The code of the place that the row is about. */
  place: string;
  /** The code of a place on the row's way. Two such columns are a leg, and more are a circuit. */
  stop: string;
  /** The codes of the places on the row's way, as in SFO>ORD>BTV. */
  path: string;
  /** YYYY-MM. */
  month: string;
  /** The number of a group of places, such as a community. */
  group: number;
  integer: number;
  number: number;
  boolean: boolean;
}

export type CellType = keyof CellTypes;

export interface ResultColumn<Type extends CellType = CellType, Nullable extends boolean = boolean> {
  type: Type;
  /** A key says what the row is about, and a measure how much it has of something. A share is a part of 1. */
  role: 'key' | 'measure' | 'share';
  label: string;
  nullable: Nullable;
  /** The result has this column only in a period that has a value in this clean column. */
  needs?: string;
  /** True when more is worse, as with a delay, and false when less is. */
  isAdverse?: boolean;
}

/** By name, in the order in which they are printed. */
export type ResultColumns = Readonly<Record<string, ResultColumn>>;

export function key<Type extends CellType>(type: Type, label: string): ResultColumn<Type, false> {
  return { type, role: 'key', label, nullable: false };
}

export function measure<Type extends CellType>(type: Type, label: string): ResultColumn<Type, false> {
  return { type, role: 'measure', label, nullable: false };
}

export function share(label: string): ResultColumn<'number', false> {
  return { type: 'number', role: 'share', label, nullable: false };
}

export function orNull<Type extends CellType>(column: ResultColumn<Type>, needs?: string): ResultColumn<Type, true> {
  return { ...column, nullable: true, needs };
}

export function jsonTypeOf(type: CellType): 'string' | 'integer' | 'number' | 'boolean' {
  if (type === 'group') return 'integer';
  return type === 'integer' || type === 'number' || type === 'boolean' ? type : 'string';
}

/** A table's columns as they were declared. Those that were not are guessed from their names and from `rows`. */
export function describeColumns(
  { columns, declared = {} }: Pick<Table, 'columns' | 'declared'>,
  rows: readonly Row[],
): (ResultColumn & { name: string })[] {
  const known = new Map(Object.entries(declared));
  return columns.map((name) => ({ name, ...(known.get(name) ?? guessColumn(name, rows)) }));
}

/** Numbers that name something, or are clock times or coordinates. */
const KEY_NAMES = /(number|id|year|departure|arrival|latitude|longitude)$|^(key|line|component|community)$/i;

const TEXT_TYPES = new Map<string, CellType>([
  ['code', 'place'],
  ['origin', 'stop'],
  ['destination', 'stop'],
  ['month', 'month'],
]);

/** The one guess from a column's name. It is for columns that the user names, as in a motif or a Cypher statement. */
function guessColumn(name: string, rows: readonly Row[]): ResultColumn {
  const cells = rows.map((row): Cell => row[name] ?? null);
  const numbers = cells.filter((cell) => typeof cell === 'number');
  if (cells.some((cell) => typeof cell === 'boolean')) return orNull(measure('boolean', name));
  if (numbers.length === 0) return orNull(key(TEXT_TYPES.get(name) ?? 'text', name));
  if (/share$/i.test(name)) return orNull(share(name));
  return orNull((KEY_NAMES.test(name) ? key : measure)(numbers.every(Number.isInteger) ? 'integer' : 'number', name));
}

type NamesIn<Shapes> = Shapes extends unknown ? keyof Shapes : never;

type CellOf<Column> =
  Column extends ResultColumn<infer Type, infer Nullable>
    ? CellTypes[Type] | (Nullable extends true ? null : never)
    : null;

type CellIn<Shapes, Name> = Shapes extends unknown ? (Name extends keyof Shapes ? CellOf<Shapes[Name]> : null) : never;

/**
 * The type of a row. `Shapes` is a union where the columns depend on the kind or on a flag, and a column that only some
 * of them have is then typed as nullable. It is still a `Row`, so a program can index it by any name.
 */
export type RowWith<Shapes> = { [Name in NamesIn<Shapes>]: CellIn<Shapes, Name> } & Row;
