import { printable } from '../refusals.ts';
import { plainName } from '../tables/columns.ts';
import type { SampledTable } from '../tables/file-table.ts';
import { isMissing } from '../values/missing.ts';
import { unwrap } from '../values/spellings.ts';
import { dateSpellingOf, type DateSpelling } from './date-spelling.ts';
import { meaningOf, type Meaning } from './meaning.ts';

const LONGEST_LABEL = 80;
/** A number of riders is about none of them. */
const COUNT_OF_PEOPLE = /(?<!ac)count$|^total|(trips|rides|journeys|total)$/;

/** A column of a table, or a value that holds for all its rows. */
export interface Column extends Meaning {
  name: string;
  plain: string;
  /** From 0. A value for all rows has -1. */
  index: number;
  constant?: string;
  /** Set for a column whose values are worked out from a row's cells. `base` is the column that it stands for. */
  derived?: { base: Column; cellOf: (cells: string[]) => string };
  /** How messages name it. */
  label: string;
  /** How `--column` names it: by its name, or by its position where the name would not do. */
  argument: string;
  /** Whether it is about a person. Its values are then never looked at. */
  personal: boolean;
  /** What the first rows hold, without the missing values. */
  values: () => string[];
  dates: () => DateSpelling | undefined;
}

function columnOf(
  name: string,
  cells: () => string[],
  dateFormat: string | undefined,
): Omit<Column, 'index' | 'label' | 'argument'> {
  const meaning = meaningOf(name);
  const { concepts } = meaning;
  // A user's start station is about the trip.
  const isOfTrip = (['from', 'to', 'duration', 'bike'] as const).some((concept) => concepts.has(concept));
  const personal =
    concepts.has('person') || (concepts.has('rider') && !isOfTrip && !COUNT_OF_PEOPLE.test(plainName(name)));
  let known: string[] | undefined;
  let spelled: [DateSpelling | undefined] | undefined;
  const values = (): string[] =>
    (known ??= personal
      ? []
      : cells()
          .map(unwrap)
          .filter((text) => !isMissing(text)));
  const dates = (): DateSpelling | undefined => (spelled ??= [dateSpellingOf(values(), dateFormat)])[0];
  return { ...meaning, name, plain: plainName(name), personal, values, dates };
}

export function columnsOf({ header, sample, units }: SampledTable, dateFormat: string | undefined): Column[] {
  const names = header.map((name) => name.trim());
  return names.map((name, index) => {
    const shown = printable(name.slice(0, LONGEST_LABEL));
    const isClear = shown === name && /\p{L}/u.test(name) && names.indexOf(name) === names.lastIndexOf(name);
    const label = isClear ? name : name === '' ? `column ${index + 1}` : `${shown} (column ${index + 1})`;
    const cells = (): string[] => sample.map((row) => row[index] ?? '');
    const column = columnOf(name, cells, dateFormat);
    return {
      ...column,
      unit: units?.[index] ?? column.unit,
      index,
      label,
      argument: isClear ? name : String(index + 1),
    };
  });
}

export function constantColumn(name: string, constant: string, label: string, dateFormat?: string): Column {
  const column = columnOf(name, () => [constant], dateFormat);
  return { ...column, index: -1, constant, label: printable(label.slice(0, LONGEST_LABEL)), argument: name };
}

/** Whether a column is a value for all rows, and not one of the table's own. */
export const isConstant = ({ constant }: Column): boolean => constant !== undefined;

/** A column like `from`, with the values that `cellOf` works out. It has no unit, and its dates are spelled as usual. */
export function derivedColumn(from: Column, { sample }: SampledTable, cellOf: (cells: string[]) => string): Column {
  const { index, label, argument, name } = from;
  const column = columnOf(name, () => sample.map(cellOf), undefined);
  return { ...column, unit: undefined, index, label, argument, derived: { base: baseOf(from), cellOf } };
}

export const baseOf = (column: Column): Column => column.derived?.base ?? column;

/** A column's value in one row. */
export function cellIn({ constant, derived, index }: Column, cells: string[]): string {
  return constant ?? derived?.cellOf(cells) ?? unwrap(cells[index] ?? '');
}
