import type { ReadLimits } from '../../model/records/reading.ts';
import { counted, listSome } from '../../util/words.ts';
import { NotWantedError, overLimit, printable } from '../refusals.ts';

export interface TableRow {
  /** The line on which the row starts; in a sheet or a Parquet file, its row number. */
  line: number;
  /** The row as the file has it, where the file is text. */
  text?: string;
  cells: string[];
  /** In a sheet, the columns whose cell is a text that has a digit. */
  textual?: number[];
  /** Why the row has no usable cells. */
  fault?: string;
}

/** How a column's values are spelled. Dates and text stay text; the others become numbers. */
export type Spelling = 'text' | 'date' | 'number' | 'degrees' | 'clock' | 'flag';

/** A column of a table, and the name under which SQL is to find it. */
export interface Input {
  name: string;
  index: number;
  spelling: Spelling;
}

export function isNumeric({ spelling }: Input): boolean {
  return spelling !== 'text' && spelling !== 'date';
}

/** Rows under a header, whatever container they came in. */
export interface Table {
  name: string;
  header: string[];
  /** The layout that supplied the header, if the file has none. */
  headerless?: string;
  /** The cells of the first well-formed rows. */
  sample: string[][];
  /** Whether a column's numbers are written as text, and so may have a decimal comma or grouped digits. */
  holdsText: (index: number) => boolean;
  /** The delimiter of a text table. */
  delimiter?: string;
  guesses: string[];
  /** The number of rows, where the container tells it. For text it is the number of lines below the header. */
  size?: number;
  /** Every row, in batches. It can be read again. */
  rows: () => AsyncIterable<TableRow[]>;
  /**
   * A query with which DuckDB reads the inputs by itself, where it can. The query must either fail, or give other than
   * `size` rows, or give just what `rows` gives. The first input is one that every good row has.
   */
  direct?: (inputs: Input[]) => string | undefined;
}

/** How to tell a wanted table from any other. */
export interface Wanted {
  /** What the rows are: `flights`. */
  things: string;
  isHeader: (cells: string[]) => boolean;
  /** The layout without a header that a row has the shape of. */
  headerless?: (cells: string[]) => { name: string; header: string[] } | undefined;
  /** A sentence on the columns that are needed, without its full stop. */
  needs: string;
}

export const SAMPLE_ROWS = 1000;

export function isBlank(cells: string[]): boolean {
  return cells.every((cell) => cell.trim() === '');
}

export function unknownLayout(name: string, found: string[], wanted: Wanted): NotWantedError {
  const names = found.map((cell) => printable(cell.trim().slice(0, 40))).filter((cell) => cell !== '');
  // A row of values is not repeated, since those of a trip are about a person.
  const values =
    names.filter((name) => /^\W*\d/.test(name)).length > names.length / 2 || /\d[-/:]\d/.test(found.join());
  const columns = values
    ? `It seems to have no header: its first row has values, in ${counted(found.length, 'column')}`
    : names.length > 0
      ? `The columns found are ${listSome(names, 30)}`
      : 'No columns were found';
  return new NotWantedError(name, `it has no known layout of ${wanted.things}. ${columns}`, wanted.needs);
}

export function noRows(name: string): NotWantedError {
  return new NotWantedError(name, 'it has a header but no rows', 'Download or save it again');
}

export function checkColumns(name: string, count: number, limits: ReadLimits): void {
  if (count > limits.columns) throw overLimit(name, 'it has more', limits, 'columns');
}

/** The first rows, from at most a few megabytes of them. */
export async function firstOf<Row extends { text?: string }>(batches: AsyncIterable<Row[]>): Promise<Row[]> {
  const rows: Row[] = [];
  let length = 0;
  for await (const batch of batches) {
    for (const row of batch) {
      length += row.text?.length ?? 0;
      if (rows.push(row) === SAMPLE_ROWS || length > 4_000_000) return rows;
    }
  }
  return rows;
}

export function sampleOf(rows: TableRow[]): string[][] {
  return rows.filter((row) => !row.fault).map((row) => row.cells);
}
