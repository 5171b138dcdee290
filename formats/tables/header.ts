import { InputError } from '../../model/errors.ts';
import { counted } from '../../util/words.ts';
import { plainName } from './columns.ts';
import { isBlank, type TableRow } from './file-table.ts';
import type { Recogniser } from './recogniser.ts';

/** How far down a header is looked for. */
export const HEADER_ROWS = 50;

export interface Header {
  header: string[];
  headerless?: string;
  /** The rows are on the lines after this one. */
  lastLine: number;
  guesses: string[];
}

const filled = (cells: string[]): number => cells.filter((cell) => cell.trim() !== '').length;

/** The header among the first rows of a text file or a sheet, or the layout that they have without one. */
export function findHeader(rows: TableRow[], recogniser: Recogniser): Header | undefined {
  const top = rows.filter((row) => row.fault ?? !isBlank(row.cells)).slice(0, HEADER_ROWS);
  const passedOver = (count: number): string[] =>
    count > 0 ? [`Passed over ${counted(count, 'line')} of title above the table.`] : [];

  const at = top.findIndex((row) => recogniser.isHeader(row.cells));
  const found = top[at];
  if (found) return { header: found.cells, lastLine: found.line, guesses: passedOver(at) };

  const layout = top.map((row) => recogniser.headerless?.(row.cells)).find(Boolean);
  if (!layout) return undefined;
  // A first row that is damaged must be rejected like any other, so only a line of a cell or two is a title.
  const titles = top.findIndex((row) => row.fault ?? filled(row.cells) > 2);
  const guesses = [
    ...passedOver(titles),
    'There is no header: the columns were known by their number and their values.',
  ];
  return { header: layout.header, headerless: layout.name, lastLine: top[titles - 1]?.line ?? 0, guesses };
}

/** The row that is most likely meant as the header, for a message. */
export function likeliestHeader(rows: string[][]): string[] {
  const most = Math.max(0, ...rows.map(filled));
  return rows.find((cells) => filled(cells) > most / 2) ?? [];
}

/**
 * Tells whether a row says the header again, as happens where files were joined end to end. A header with other columns
 * refuses the table, since the rows below it would be read under the wrong names.
 */
export function headerRepeats(file: string, header: string[], recogniser: Recogniser): (row: TableRow) => boolean {
  const spelled = (cells: string[]): string => cells.map(plainName).join().replace(/,+$/, '');
  const [names, own] = [new Set(header.map((name) => name.trim().toLowerCase()).filter(Boolean)), spelled(header)];
  // Nearly every row has a number among its first cells, which spares it the rest.
  const mayBeHeader = (cells: string[]): boolean =>
    !cells.slice(0, 8).some((cell) => /^\d/.test(cell)) && cells.some((cell) => names.has(cell.trim().toLowerCase()));
  return ({ line, cells }) => {
    if (!mayBeHeader(cells)) return false;
    if (spelled(cells) === own) return true;
    if (!recogniser.isHeader(cells)) return false;
    throw new InputError(
      file,
      `line ${line} starts a second table with other columns`,
      'Give each table as a file of its own',
    );
  };
}
