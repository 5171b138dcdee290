import { InputError } from '../../model/errors.ts';
import type { Member } from '../containers/member.ts';
import { overLimit, UnusableFileError } from '../refusals.ts';
import type { Workspace } from '../workspace.ts';
import { checkColumns, type FileTable, firstOf, isBlank, noRows, sampleOf, type TableRow } from './file-table.ts';
import { withoutFooter } from './footer.ts';
import { findHeader, headerRepeats } from './header.ts';
import type { Recogniser } from './recogniser.ts';
import { parseXml, type Workbook, type XmlHandlers } from './workbook.ts';

/** A spreadsheet that opens a longer file keeps this many rows and drops the rest. */
const FULL_SHEET_ROWS = 1_048_576;

const TEXT_TYPES = new Set<string | undefined>(['s', 'str', 'inlineStr']);

export async function openSheet(
  name: string,
  member: Member,
  book: Workbook,
  recogniser: Recogniser,
  workspace: Workspace,
): Promise<FileTable> {
  const top = await firstOf(sheetRows(name, member, book, workspace));
  if (top.length === 0) throw new UnusableFileError(name, 'the sheet is empty', 'Check that it is the right workbook');
  const { header, headerless, title, lastLine, guesses } = findHeader({ name }, [() => top], recogniser);
  const repeatsHeader = headerRepeats(name, header, recogniser);

  async function* allRows(): AsyncGenerator<TableRow[]> {
    for await (const batch of sheetRows(name, member, book, workspace)) {
      if (batch.at(-1)?.line === FULL_SHEET_ROWS) {
        const cause = 'it fills its sheet to the last row, so the spreadsheet has likely dropped further rows';
        throw new InputError(name, cause, 'Deliver the file that the spreadsheet was made from');
      }
      yield batch.filter((row) => row.line > lastLine && !repeatsHeader(row));
    }
  }
  const rows = (): AsyncGenerator<TableRow[]> => withoutFooter(allRows(), header.length, guesses);
  const first = await firstOf(rows());
  if (first.length === 0) throw noRows(name);
  return {
    name,
    header,
    headerless,
    title,
    sample: sampleOf(first),
    holdsText: (index) => first.some(({ textual }) => textual?.includes(index)),
    guesses,
    rows,
  };
}

async function* sheetRows(
  name: string,
  member: Member,
  book: Workbook,
  workspace: Workspace,
): AsyncGenerator<TableRow[]> {
  const rows: TableRow[] = [];
  let cells: string[] = [];
  let textual: number[] = [];
  let cell: Record<string, string | undefined> = {};
  let [line, column, length, value] = [0, 0, 0, ''];
  const checkLength = (total: number): void => {
    if (total > workspace.limits.lineBytes)
      throw overLimit(name, `row ${line} is longer`, workspace.limits, 'lineBytes');
  };
  const handlers: XmlHandlers = {
    open: (tag, attributes) => {
      if (tag === 'row') [line, column, length, cells, textual] = [Number(attributes.r ?? line + 1), -1, 0, [], []];
      if (tag === 'c') [cell, column, value] = [attributes, attributes.r ? columnOf(attributes.r) : column + 1, ''];
    },
    close: (tag, text) => {
      if (tag === 'v' || tag === 't') {
        value += text;
        checkLength(length + value.length);
      } else if (tag === 'c' && value !== '') {
        checkColumns(name, column + 1, workspace.limits);
        while (cells.length < column) cells.push('');
        const shown = (cells[column] = cellText(value, cell, book));
        checkLength((length += shown.length));
        if (TEXT_TYPES.has(cell.t) && /\d/.test(shown)) textual.push(column);
      } else if (tag === 'row' && !isBlank(cells)) rows.push({ line, cells, textual });
    },
  };
  const chunks = parseXml(name, member, handlers, workspace);
  try {
    while (!(await chunks.next()).done) yield rows.splice(0);
  } finally {
    await chunks.return();
  }
}

/** `AB12` is in column 27, counted from 0. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = column * 26 + reference.charCodeAt(at) - 64;
  return column - 1;
}

function cellText(
  value: string,
  { t: type = 'n', s: style }: Record<string, string | undefined>,
  book: Workbook,
): string {
  if (type === 's') return book.strings[Number(value)] ?? '';
  const serial = Number(value);
  if (type !== 'n' || !book.dateStyles[Number(style ?? 0)] || !(serial >= 0 && serial < 1e6)) return value;
  const stamp = new Date(book.epochMs + Math.round(serial * 86_400) * 1000).toISOString();
  // A time of day is a serial number below 1, and 24:00 is 1 itself.
  if (serial === 1) return '24:00';
  return serial < 2 ? stamp.slice(11, 19) : `${stamp.slice(0, 10)} ${stamp.slice(11, 19)}`;
}
