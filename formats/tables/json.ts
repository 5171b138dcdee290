import type { LocalFile } from '../containers/local-file.ts';
import { jsonElementsOf, MOST_JSON_DEPTH, tooDeep } from '../text/json-elements.ts';
import { type Line, linesOf } from '../text/lines.ts';
import { openText, type TextFile, textOf } from '../text/text-file.ts';
import type { Workspace } from '../workspace.ts';
import { plainName } from './columns.ts';
import { cutShort } from './cut-short.ts';
import { checkColumns, type FileTable, firstOf, sampleOf, type TableRow } from './file-table.ts';
import { cellOfValue, openJsonFrame } from './json-frame.ts';
import { checkRecognised, type Recogniser } from './recogniser.ts';

export type JsonRecord = Record<string, unknown>;

/** An array of objects, alone or inside an object, or JSON Lines. */
export async function openJson(
  local: LocalFile,
  recogniser: Recogniser,
  workspace: Workspace,
  objects = 1,
): Promise<FileTable> {
  const file = await openText(local, workspace);
  const byLine = await isJsonLines(file, workspace);
  const recordOf = (text: string): JsonRecord | undefined => {
    const record = parseRecord(text);
    return record && (recogniser.flatten?.(record) ?? record);
  };
  async function* elements(): AsyncGenerator<Line[]> {
    for await (const batch of byLine ? linesOf(file, workspace) : jsonElementsOf(file, workspace, objects)) {
      yield batch.filter(({ text }) => text.trim() !== '');
    }
  }

  // Writers leave out the keys of missing values, so only the whole file tells its columns.
  const keys = new Set<string>();
  let size = 0;
  for await (const batch of elements()) {
    for (const { line, text, unended } of batch) {
      const record = recordOf(text);
      if (isTooDeep(record)) throw tooDeep(file.name, line);
      if (!record && unended) throw cutShort(file.name, line);
      for (const key in record) keys.add(key);
      checkColumns(file.name, keys.size, workspace.limits);
    }
    size += batch.length;
  }
  if (keys.size === 0 && recogniser.flatten && objects === 1) return openJson(local, recogniser, workspace, 2);
  if (keys.size === 0) return openJsonFrame(file, recogniser, workspace);
  const spellings = spellingsOf(keys);
  const header = spellings.map(([first = '']) => first);

  async function* rows(): AsyncGenerator<TableRow[]> {
    for await (const batch of elements()) {
      yield batch.map(({ line, text }) => {
        const record = recordOf(text);
        if (!record) return { line, text, cells: [], fault: 'it is not a JSON object' };
        return { line, text, cells: spellings.map((names) => cellOf(record, names)) };
      });
    }
  }
  const first = await firstOf(rows());
  const sample = sampleOf(first);
  checkRecognised({ ...file, header, sample }, recogniser);
  const records = first.map(({ text = '' }) => recordOf(text));
  return {
    name: file.name,
    header,
    sample,
    holdsText: (index) => records.some((record) => spellings[index]?.some((key) => typeof record?.[key] === 'string')),
    decoding: file.decoding,
    guesses: file.decoding ? [file.decoding.note] : [],
    size,
    rows,
  };
}

/** The keys of each column. Records from different writers spell one key differently. */
export function spellingsOf(keys: Iterable<string>): string[][] {
  const columns = new Map<string, string[]>();
  for (const key of keys) columns.set(plainName(key), [...(columns.get(plainName(key)) ?? []), key]);
  return [...columns.values()];
}

export function cellOf(record: JsonRecord, names: string[]): string {
  for (const name of names) {
    const value = Object.hasOwn(record, name) ? record[name] : null;
    if (value !== null) return cellOfValue(value);
  }
  return '';
}

export function isTooDeep(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth >= MOST_JSON_DEPTH || Object.values(value).some((inner) => isTooDeep(inner, depth + 1));
}

export function parseRecord(text: string): JsonRecord | undefined {
  const parse = (json: string): JsonRecord | undefined => {
    try {
      const value: unknown = JSON.parse(json);
      return typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as JsonRecord) : undefined;
    } catch {
      return undefined;
    }
  };
  // Python writes a bare NaN or Infinity, and lines that were cut out of an array keep their comma.
  return parse(text) ?? parse(text.replace(/("\s*:\s*)(NaN|-?Infinity)(?=\s*[,}])/g, '$1"$2"').replace(/,\s*$/, ''));
}

/** JSON Lines start with an object, and one of the first two lines is a whole record with no list of rows in it. */
async function isJsonLines(file: TextFile, workspace: Workspace): Promise<boolean> {
  let head = '';
  for await (const piece of textOf(file, workspace)) {
    head = (head + piece).trimStart();
    if (head.length > 100_000) break;
  }
  const [first = '', second = ''] = head.split(/\s*[\r\n]\s*/, 2);
  if (!first.startsWith('{') || /\[\s*(\{|$)/.test(first)) return false;
  const isScalar = (value: unknown): boolean => typeof value !== 'object' || value === null;
  return [first, second].some((line) => Object.values(parseRecord(line) ?? {}).some(isScalar));
}
