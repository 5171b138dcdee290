import type { LocalFile } from '../containers/local-file.ts';
import { readBytes } from '../containers/sniff.ts';
import { splitCells } from '../text/cells.ts';
import { type Line, linesOf } from '../text/lines.ts';
import { recordsOf } from '../text/records.ts';
import { openText, type TextFile } from '../text/text-file.ts';
import type { Workspace } from '../workspace.ts';
import { cutShort, endsInsideValue } from './cut-short.ts';
import { DIRECT_LINE_BYTES, directQuery } from './direct-csv.ts';
import {
  checkColumns,
  checkHeaderDecoded,
  type FileTable,
  firstOf,
  isBlank,
  noRows,
  sampleOf,
  type TableRow,
} from './file-table.ts';
import { mayBeFooter, withoutFooter } from './footer.ts';
import { findHeader, type Header, headerRepeats } from './header.ts';
import type { Recogniser } from './recogniser.ts';

const DELIMITERS: Record<string, string> = {
  ',': 'commas',
  ';': 'semicolons',
  '\t': 'tabs',
  '|': 'bars',
  ' ': 'spaces',
};
const TAIL_BYTES = 4096;
const MOST_HEADER_LINES = 50;

/** CSV and its relatives. */
export async function openDelimited(
  local: LocalFile,
  recogniser: Recogniser,
  workspace: Workspace,
): Promise<FileTable> {
  const file = await openText(local, workspace);
  const top = withWholeHeader(await firstOf(filtered(linesOf(file, workspace), ({ text }) => text.trim() !== '')));
  const { delimiter, header, headerless, title, lastLine, ...dialect } = findDialect(file, top, recogniser, workspace);
  checkColumns(file.name, header.length, workspace.limits);
  checkHeaderDecoded({ ...file, header });
  const below = top.filter(({ line }) => line > lastLine).map((line) => split(line, delimiter).cells);
  const width = widthRule(
    header,
    below.filter((cells) => !isBlank(cells)),
  );

  const guesses = [
    ...(file.decoding ? [file.decoding.note] : []),
    ...(delimiter === ',' ? [] : [`The fields are separated by ${DELIMITERS[delimiter] ?? delimiter}.`]),
    ...dialect.guesses,
    ...(width.trimmed ? ['Rows that end early were read as leaving their last columns empty.'] : []),
  ];

  const repeatsHeader = headerRepeats(file.name, header, recogniser);
  const isCut = ({ line, cells }: TableRow, usual: number): boolean => {
    if (width.trimmed) return false;
    const others = below.slice(0, top.at(-1)?.line === line ? -1 : undefined).filter(width.fits);
    return cells.length < usual || endsInsideValue(cells, others);
  };

  async function* rows(): AsyncGenerator<TableRow[]> {
    let cellsBefore = header.length;
    const lines = filtered(linesOf(file, workspace), ({ line }) => line > lastLine);
    const isRow = (row: TableRow): boolean => !!row.fault || !(isBlank(row.cells) || repeatsHeader(row));
    for await (const batch of withoutFooter(
      filtered(recordsOf(lines, delimiter, width.fits), isRow),
      header.length,
      guesses,
    )) {
      for (const record of batch) {
        const { length } = record.cells;
        if (record.unended && (record.fault ?? isCut(record, Math.min(width.usual, cellsBefore)))) {
          throw cutShort(file.name, record.line);
        }
        if (width.fits(record.cells)) cellsBefore = length;
        else
          record.fault ??= `it has ${length} ${length === 1 ? 'field' : 'fields'} where the table has ${width.usual}`;
      }
      yield batch;
    }
  }

  const first = await firstOf(rows());
  if (first.length === 0) throw noRows(file.name);
  const sample = sampleOf(first);
  const { lines } = file;
  const end = lines && (await lastRow(file, delimiter));
  const plain =
    !(end && mayBeFooter(end, header.length, true)) &&
    lines &&
    lines.longestBytes <= Math.min(DIRECT_LINE_BYTES, workspace.limits.lineBytes) &&
    !lines.hasHole &&
    !width.trimmed;
  // DuckDB would take a value that was cut for a whole one, and the careful path would get there last.
  if (plain && lines.unendedBytes > 0 && first.length > 1) {
    const text = (await readBytes(file, -lines.unendedBytes, lines.unendedBytes)).toString();
    const last = split({ line: lines.count, text }, delimiter);
    // An odd number of quotes can be the end of a cell that runs over several lines.
    const alone = !last.fault && text.split('"').length % 2 === 1 && !/[^\P{Cc}\t]/u.test(text);
    if (alone && !isBlank(last.cells) && isCut(last, width.usual)) throw cutShort(file.name, last.line);
  }
  return {
    name: file.name,
    header,
    headerless,
    title,
    sample,
    holdsText: () => true,
    delimiter,
    decoding: file.decoding,
    guesses,
    size: lines && lines.count - lastLine,
    rows,
    direct: (fileColumns) =>
      plain && lastLine <= 1
        ? directQuery(file.path, { delimiter, header, lastLine, width: width.usual, sample }, fileColumns)
        : undefined,
  };
}

/** A spreadsheet saves a header that is wrapped in its cell with the line break. The header then has its last line's number. */
function withWholeHeader(lines: Line[]): Line[] {
  let text = '';
  for (const [at, line] of lines.slice(0, MOST_HEADER_LINES).entries()) {
    if (at > 0 && /^\d/.test(line.text)) break;
    text += at === 0 ? line.text : ` ${line.text}`;
    if (text.split('"').length % 2 === 1) return [{ line: line.line, text }, ...lines.slice(at + 1)];
  }
  return lines;
}

async function* filtered<Item>(batches: AsyncIterable<Item[]>, keep: (item: Item) => boolean): AsyncGenerator<Item[]> {
  for await (const batch of batches) yield batch.filter(keep);
}

function split({ line, text }: Line, delimiter: string): TableRow {
  const cells = splitCells(text, delimiter);
  return Array.isArray(cells) ? { line, cells } : { line, cells: [], fault: cells };
}

/** The delimiter is the one under which a recognised header appears, which no count of characters can get wrong. */
function findDialect(
  file: TextFile,
  top: Line[],
  recogniser: Recogniser,
  { limits }: Workspace,
): Header & { delimiter: string } {
  // Spaces separate the words of any text, so they count only between quoted names, as R writes them.
  const delimiters = Object.keys(DELIMITERS).filter((each) => each !== ' ' || /^"[^"]*" "/.test(top[0]?.text ?? ''));
  const splits = delimiters.map(
    (delimiter) => (most?: number) => top.slice(0, most).map((line) => split(line, delimiter)),
  );
  checkColumns(file.name, Math.max(...splits.map((rows) => rows(1)[0]?.cells.length ?? 0)), limits);
  const found = findHeader(file, splits, recogniser);
  return { ...found, delimiter: delimiters[found.split] ?? ',' };
}

/** The last line of a UTF-8 file that has anything in it, if it is short. */
async function lastRow(file: TextFile, delimiter: string): Promise<TableRow | undefined> {
  const lines = (await readBytes(file, -TAIL_BYTES, TAIL_BYTES)).toString().split(/[\r\n]/);
  return lines.map((text) => split({ line: 0, text }, delimiter)).findLast(({ cells }) => !isBlank(cells));
}

interface WidthRule {
  /** The number of cells that a row should have. */
  usual: number;
  /** Whether the program that saved the file drops the empty cells at the end of a row. */
  trimmed: boolean;
  fits: (cells: string[]) => boolean;
}

/**
 * How many cells a row may have, judged by the header and the first rows. A row with a delimiter too many or too few
 * has its values under the wrong names, so another width than the header's must be a habit of the whole file.
 */
function widthRule(header: string[], rows: string[][]): WidthRule {
  const named = header.findLastIndex((name) => name.trim() !== '') + 1;
  const short = rows.filter((cells) => cells.length < named);
  // Without a row that reaches the last name, the header may just as well belong to other rows.
  const trimmed =
    short.length >= Math.max(2, rows.length / 5) &&
    short.every((cells) => cells.length > 1) &&
    (short.length < rows.length || /^unnamed|^div/i.test(header[named - 1] ?? '')) &&
    rows.every((cells) => cells.at(-1) !== '');
  if (trimmed) return { usual: header.length, trimmed, fits: ({ length }) => length > 1 && length <= header.length };

  const endsEmpty = (cells: string[]): boolean => cells.length <= header.length || cells.at(-1)?.trim() === '';
  const usual =
    [named, header.length + 1].find(
      (width) => rows.filter((cells) => cells.length === width && endsEmpty(cells)).length > rows.length / 2,
    ) ?? header.length;
  return { usual, trimmed, fits: (cells) => cells.length === usual && endsEmpty(cells) };
}
