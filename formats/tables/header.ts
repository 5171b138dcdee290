import { InputError } from '../../model/errors.ts';
import { counted } from '../../util/words.ts';
import { isRowOfValues } from '../columns/value-tests.ts';
import { UnusableFileError } from '../refusals.ts';
import { plainName } from './columns.ts';
import { isBlank, noRows, type SampledTable, sampleOf, type TableRow } from './file-table.ts';
import { checkRecognised, type Recogniser } from './recogniser.ts';

/** How far down a header is looked for. */
const HEADER_ROWS = 50;

export interface Header {
  header: string[];
  headerless?: string;
  title: string[];
  /** The rows are on the lines after this one. */
  lastLine: number;
  guesses: string[];
}

const filled = (cells: string[]): number => cells.filter((cell) => cell.trim() !== '').length;

/** One way to cut the first rows into cells. It may stop after `most` of them. */
type Split = (most?: number) => TableRow[];

/**
 * The header among the first rows of a text file or a sheet, or the layout that they have without one. The split under
 * which it was found is given by its position.
 */
export function findHeader(
  { name, decoding }: Pick<SampledTable, 'name' | 'decoding'>,
  splits: Split[],
  recogniser: Recogniser,
): Header & { split: number } {
  const rowsOf = (split: number, most?: number): TableRow[] =>
    (splits[split]?.(most) ?? []).filter((row) => row.fault ?? !isBlank(row.cells)).slice(0, most);
  for (const split of splits.keys()) {
    const top = rowsOf(split, HEADER_ROWS);
    const known = knownHeader(top, recogniser);
    if (known) return { ...withRowNames(known, top), split };
  }
  const best = splits
    .map((_, split) => ({ ...likeliestHeader(rowsOf(split, HEADER_ROWS), recogniser), split }))
    .reduce((a, b) => ((b.likeness - a.likeness || b.header.length - a.header.length) > 0 ? b : a));
  const below = rowsOf(best.split).filter(({ line }) => line > best.lastLine);
  if (best.likeness > 0 && below.length === 0) throw noRows(name);
  const found = withRowNames(best, below);
  try {
    checkRecognised({ ...found, name, decoding, sample: sampleOf(below) }, recogniser);
  } catch (error) {
    // The first row of a part that was cut out by bytes is not whole.
    const width = below[below.length >> 1]?.cells.length;
    if (error instanceof UnusableFileError && found.headerless) error.headerlessWidth = width;
    throw error;
  }
  return { ...found, split: best.split };
}

function headerAt(top: TableRow[], at: number, headerless?: { name: string; header: string[] }): Header {
  const title = top.slice(0, at).map(({ cells }) => cells.join(','));
  const guesses = at > 0 ? [`Passed over ${counted(at, 'line')} of title above the table.`] : [];
  if (!headerless) return { header: top[at]?.cells ?? [], title, lastLine: top[at]?.line ?? 0, guesses };
  return { header: headerless.header, headerless: headerless.name, title, lastLine: top[at - 1]?.line ?? 0, guesses };
}

function knownHeader(top: TableRow[], recogniser: Recogniser): Header | undefined {
  const at = top.findIndex((row) => recogniser.isHeader(row.cells));
  if (at >= 0) return headerAt(top, at);
  const layout = top.map((row) => recogniser.headerless?.(row.cells)).find(Boolean);
  if (!layout) return undefined;
  // A first row that is damaged must be rejected like any other, so only a line of a cell or two is a title.
  const found = headerAt(
    top,
    top.findIndex((row) => row.fault ?? filled(row.cells) > 2),
    layout,
  );
  found.guesses.push('There is no header: the columns were known by their number and their values.');
  return found;
}

/** The row with the most names that mean something, else the first wide one. If that holds values, there is no header. */
function likeliestHeader(top: TableRow[], recogniser: Recogniser): Header & { likeness: number } {
  const most = Math.max(0, ...top.map(({ cells }) => filled(cells)));
  const isWide = ({ cells }: TableRow): boolean => filled(cells) > most / 2;
  const scores = top.map((row) => (isWide(row) ? (recogniser.likeness?.(row.cells) ?? 0) : 0));
  const likeness = Math.max(0, ...scores);
  const at = likeness > 0 ? scores.indexOf(likeness) : Math.max(0, top.findIndex(isWide));
  const cells = top[at]?.cells ?? [];
  // Values are never taken for names, which are printed: those of a trip are about a person.
  const positions = isRowOfValues(cells) ? { name: 'No header', header: cells.map(() => '') } : undefined;
  return { ...headerAt(top, at, positions), likeness };
}

/** R writes each row's name, by default its number, before its values, and no name for that column in the header. */
function withRowNames(found: Header, top: TableRow[]): Header {
  const rows = sampleOf(top.filter(({ line }) => line > found.lastLine));
  const longer = rows.filter(({ length }) => length === found.header.length + 1);
  const names = longer.map(([name = '']) => name);
  const hasNames =
    !found.headerless &&
    // In a sheet each cell has its place, however short the header is.
    top.every(({ textual }) => !textual) &&
    longer.length > rows.length / 2 &&
    longer.some((cells) => cells.at(-1)?.trim() !== '') &&
    new Set(names).size === names.length &&
    names.every((name) => /^\d+(\.\d+)?$/.test(name));
  const guess = 'The header is one name short, so the first column was taken for row numbers, as R writes them.';
  return hasNames ? { ...found, header: ['', ...found.header], guesses: [...found.guesses, guess] } : found;
}

/**
 * Tells whether a row says the header again, as happens where files were joined end to end. A header with other columns
 * refuses the table, since the rows below it would be read under the wrong names.
 */
export function headerRepeats(file: string, header: string[], recogniser: Recogniser): (row: TableRow) => boolean {
  const spelled = (cells: string[]): string =>
    cells
      .map(plainName)
      .join()
      .replace(/^,|,+$/g, '');
  const [names, own] = [new Set(header.map((name) => name.trim().toLowerCase()).filter(Boolean)), spelled(header)];
  // Nearly every row has a number among its first cells, which spares it the rest.
  const mayBeHeader = (cells: string[]): boolean =>
    !cells.slice(0, 8).some((cell) => /^\d(?!.*[a-z]{3})/i.test(cell)) &&
    cells.some((cell) => names.has(cell.trim().toLowerCase()));
  return ({ line, cells }) => {
    if (!mayBeHeader(cells)) return false;
    if (spelled(cells) === own) return true;
    if (!recogniser.isHeader(cells) && !((recogniser.likeness?.(cells) ?? 0) > cells.length / 2)) return false;
    throw new InputError(
      file,
      `line ${line} starts a second table with other columns`,
      'Give each table as a file of its own',
    );
  };
}
