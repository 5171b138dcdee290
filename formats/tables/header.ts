import { counted } from '../../model/words.ts';
import { isBlank, type TableRow, type Wanted } from './table.ts';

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
export function findHeader(rows: TableRow[], wanted: Wanted): Header | undefined {
  const top = rows.filter((row) => row.fault ?? !isBlank(row.cells)).slice(0, HEADER_ROWS);
  const passedOver = (count: number): string[] =>
    count > 0 ? [`Passed over ${counted(count, 'line')} of title above the table.`] : [];

  const at = top.findIndex((row) => wanted.isHeader(row.cells));
  const found = top[at];
  if (found) return { header: found.cells, lastLine: found.line, guesses: passedOver(at) };

  const layout = top.map((row) => wanted.headerless?.(row.cells)).find(Boolean);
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

/** Whether a row says the header again, as happens where files were joined end to end. */
export function repeatsHeader(cells: string[], header: string[]): boolean {
  return header.every((name, at) => (cells[at] ?? '').trim() === name.trim());
}
