import { setImmediate } from 'node:timers/promises';
import { UnusableFileError } from '../refusals.ts';
import { textOf, type TextFile } from '../text/text-file.ts';
import type { Workspace } from '../workspace.ts';
import { checkColumns, noRows, SAMPLE_ROWS, sampleOf, type FileTable, type TableRow } from './file-table.ts';
import { checkRecognised, type Recogniser } from './recogniser.ts';

/** A row of such a file is spread over all of it, so it is parsed whole. This much takes about half a second. */
const MOST_MB = 16;

type Members = Record<string, unknown>;

interface Frame {
  header: string[];
  size: number;
  rowAt: (index: number) => unknown;
}

const isMembers = (value: unknown): value is Members => typeof value === 'object' && value !== null;

export function cellOfValue(value: unknown): string {
  return value === null || value === undefined ? '' : typeof value === 'string' ? value : JSON.stringify(value);
}

/** JSON that is not a list of records: the shapes in which pandas and R save a data frame. A row's line is its number. */
export async function openJsonFrame(file: TextFile, recogniser: Recogniser, workspace: Workspace): Promise<FileTable> {
  const remedy = 'Save it as an array of objects or as JSON Lines (in pandas, with orient="records")';
  let text = '';
  for await (const piece of textOf(file, workspace)) {
    text += piece;
    if (text.length > MOST_MB * 1024 * 1024) {
      throw new UnusableFileError(file.name, `the JSON is not a list of records and is over ${MOST_MB} MB`, remedy);
    }
  }
  const frames = framesOf(parseOrNull(text));
  const frame =
    frames.find(({ header }) => recogniser.isHeader(header)) ??
    frames.find(({ header }) => header.length <= workspace.limits.columns && recogniser.likeness?.(header)) ??
    frames[0];
  if (!frame) throw new UnusableFileError(file.name, 'the JSON has no rows', remedy);
  const { header, size } = frame;
  checkColumns(file.name, header.length, workspace.limits);
  const valuesFrom = (start: number): unknown[] =>
    Array.from({ length: Math.min(SAMPLE_ROWS, size - start) }, (_, at) => frame.rowAt(start + at));
  const batchAt = (start: number): TableRow[] =>
    valuesFrom(start).map((row, at) =>
      Array.isArray(row) && row.length === header.length
        ? { line: start + at + 1, cells: row.map(cellOfValue) }
        : {
            line: start + at + 1,
            cells: [],
            text: cellOfValue(row),
            fault: 'it does not have a value for each column',
          },
    );
  const top = valuesFrom(0);
  const sample = sampleOf(batchAt(0));
  checkRecognised({ ...file, header, sample }, recogniser);
  if (size === 0) throw noRows(file.name);
  return {
    name: file.name,
    header,
    sample,
    holdsText: (index) => top.some((row) => Array.isArray(row) && typeof row[index] === 'string'),
    decoding: file.decoding,
    guesses: file.decoding ? [file.decoding.note] : [],
    size,
    async *rows() {
      for (let start = 0; start < size; start += SAMPLE_ROWS) yield await setImmediate(batchAt(start));
    },
  };
}

function parseOrNull(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

/** The tables that a value can be taken for. */
function framesOf(value: unknown): Frame[] {
  const listed = (header: unknown[], rows: unknown[]): Frame[] => [
    { header: header.map(cellOfValue), size: rows.length, rowAt: (index) => rows[index] },
  ];
  if (!isMembers(value)) return [];
  if (Array.isArray(value)) return Array.isArray(value[0]) ? listed(value[0], value.slice(1)) : [];
  if (Array.isArray(value.columns) && Array.isArray(value.data)) return listed(value.columns, value.data);
  const members = Object.values(value);
  if (members.length === 0 || !members.every(isMembers)) return [];
  // The names of the columns are on one level and the labels of the rows on the other.
  const labels = new Set<string>();
  for (const member of members) for (const key in member) labels.add(key);
  const inner = [...labels];
  return [
    { header: Object.keys(value), size: inner.length, rowAt: (at) => members.map((column) => column[inner[at] ?? '']) },
    { header: inner, size: members.length, rowAt: (at) => inner.map((column) => members[at]?.[column]) },
  ];
}
