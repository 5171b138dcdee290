import type { Job, LocalFile } from '../job.ts';
import { jsonElementsOf } from '../text/json-elements.ts';
import { linesOf, type Line } from '../text/lines.ts';
import { openText, textOf, type TextFile } from '../text/text-file.ts';
import { plainName } from './columns.ts';
import { cutShort } from './cut-short.ts';
import { cellOfValue, openJsonFrame } from './json-frame.ts';
import { checkColumns, firstOf, sampleOf, unknownLayout, type Table, type TableRow, type Wanted } from './table.ts';

type JsonRecord = Record<string, unknown>;

/** An array of objects, alone or inside an object, or JSON Lines. */
export async function openJson(part: LocalFile, wanted: Wanted, job: Job): Promise<Table> {
  const file = await openText(part, job);
  const byLine = await isJsonLines(file, job);
  async function* elements(): AsyncGenerator<Line[]> {
    for await (const batch of byLine ? linesOf(file, job) : jsonElementsOf(file, job)) {
      yield batch.filter(({ text }) => text.trim() !== '');
    }
  }

  // Writers leave out the keys of missing values, so only the whole file tells its columns.
  const keys = new Set<string>();
  let size = 0;
  for await (const batch of elements()) {
    for (const { line, text, unended } of batch) {
      const record = parseRecord(text);
      if (!record && unended) throw cutShort(file.name, line);
      for (const key in record) keys.add(key);
      checkColumns(file.name, keys.size, job.limits);
    }
    size += batch.length;
  }
  if (keys.size === 0) return openJsonFrame(file, wanted, job);
  // Records from different writers spell one key differently.
  const columns = new Map<string, string[]>();
  for (const key of keys) columns.set(plainName(key), [...(columns.get(plainName(key)) ?? []), key]);
  const spellings = [...columns.values()];
  const header = spellings.map(([first = '']) => first);
  if (!wanted.isHeader(header)) throw unknownLayout(file.name, header, wanted);

  async function* rows(): AsyncGenerator<TableRow[]> {
    for await (const batch of elements()) {
      yield batch.map(({ line, text }) => {
        const record = parseRecord(text);
        if (!record) return { line, text, cells: [], fault: 'it is not a JSON object' };
        return { line, text, cells: spellings.map((names) => cellOf(record, names)) };
      });
    }
  }
  const first = await firstOf(rows());
  const records = first.map(({ text = '' }) => parseRecord(text));
  return {
    name: file.name,
    header,
    sample: sampleOf(first),
    holdsText: (index) => records.some((record) => spellings[index]?.some((key) => typeof record?.[key] === 'string')),
    guesses: file.guesses,
    size,
    rows,
  };
}

function cellOf(record: JsonRecord, names: string[]): string {
  for (const name of names) {
    const value = Object.hasOwn(record, name) ? record[name] : null;
    if (value !== null) return cellOfValue(value);
  }
  return '';
}

function parseRecord(text: string): JsonRecord | undefined {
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
async function isJsonLines(file: TextFile, job: Job): Promise<boolean> {
  let head = '';
  for await (const piece of textOf(file, job)) {
    head = (head + piece).trimStart();
    if (head.length > 100_000) break;
  }
  const [first = '', second = ''] = head.split(/\s*[\r\n]\s*/, 2);
  if (!first.startsWith('{') || /\[\s*(\{|$)/.test(first)) return false;
  const isScalar = (value: unknown): boolean => typeof value !== 'object' || value === null;
  return [first, second].some((line) => Object.values(parseRecord(line) ?? {}).some(isScalar));
}
