import type { ReadLimits } from '../../model/records/reading.ts';
import type { Unit } from '../columns/units.ts';
import { EmptyFileError, overLimit, quoted } from '../refusals.ts';
import type { Decoding } from '../text/decoding.ts';

export interface TableRow {
  /** The line on which the row starts; in a sheet or a Parquet file, its row number. */
  line: number;
  /** Where a message was in its topic. */
  place?: string;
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
export interface FileColumn {
  name: string;
  index: number;
  spelling: Spelling;
  /** The value of every row, for a column that the table does not have. */
  constant?: string;
  /** Works a row's value out, in place of the cell at `index`. */
  cellOf?: (cells: string[]) => string;
  /** Set if bytes that do not decode only make the value a bad one. Otherwise they refuse the table. */
  mayBeGarbled?: boolean;
  /** Set for a spare column. Its text is never cut, may be empty in any row, and refuses no table. */
  isSpare?: boolean;
  /** Turns a value of an unusual spelling into the usual one. */
  respell?: (text: string) => string;
}

export function isNumeric({ spelling }: FileColumn): boolean {
  return spelling !== 'text' && spelling !== 'date';
}

/** As much of a table as it takes to tell what its columns are. */
export interface SampledTable {
  name: string;
  header: string[];
  /** The layout that supplied the header, if the file has none. */
  headerless?: string;
  /** The delimiter of a text table. */
  delimiter?: string;
  /** Set for a text table that is not valid UTF-8. */
  decoding?: Decoding;
  /** By column, the unit that the file itself declares. */
  units?: (Unit | undefined)[];
  /** The lines above the header. */
  title?: string[];
  /** The cells of the first well-formed rows. */
  sample: string[][];
}

/** Rows under a header, whatever container they came in. */
export interface FileTable extends SampledTable {
  /** Whether a column's numbers are written as text, and so may have a decimal comma or grouped digits. */
  holdsText: (index: number) => boolean;
  guesses: string[];
  /** Set for a sheet of a workbook: its name there. */
  sheet?: string;
  /** Set for messages. Which of them came together is chance, so none is a stray, and none may have the others refused. */
  isOfStream?: boolean;
  /** The number of rows, where the container tells it. For text it is the number of lines below the header. */
  size?: number;
  /** Every row, in batches. It can be read again. */
  rows: () => AsyncIterable<TableRow[]>;
  /**
   * A query with which DuckDB reads the columns by itself, where it can. The query must either fail, or give other than
   * `size` rows, or give just what `rows` gives. The first column is one that every good row has.
   */
  direct?: (fileColumns: FileColumn[]) => string | undefined;
}

export const SAMPLE_ROWS = 1000;

export function isBlank(cells: string[]): boolean {
  return cells.every((cell) => cell.trim() === '');
}

export function noRows(name: string): EmptyFileError {
  return new EmptyFileError(name, 'it has a header but no rows', 'Download or save it again');
}

export function checkColumns(name: string, count: number, limits: ReadLimits): void {
  if (count > limits.columns) throw overLimit(name, 'it has more', limits, 'columns');
}

export function checkHeaderDecoded({ name, header, decoding }: Omit<SampledTable, 'sample'>): void {
  const at = header.findIndex((cell) => decoding?.isGarbled(cell));
  if (decoding && at >= 0) throw decoding.refusal(name, `the header of column ${at + 1}`, header[at] ?? '');
}

/** Call it for each cell that is kept. */
export function checkCellDecoded(
  { name, header, decoding }: SampledTable,
  { line, cells }: TableRow,
  index: number,
): void {
  const cell = cells[index] ?? '';
  if (!decoding?.isGarbled(cell)) return;
  const column = header[index]?.trim() ? quoted(header[index]) : index + 1;
  throw decoding.refusal(name, `column ${column} on line ${line}`, cell);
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
