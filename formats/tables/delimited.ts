import { sqlFile, sqlName, sqlText } from '../../model/sql.ts';
import type { Job, Part } from '../job.ts';
import { damaged } from '../refusals.ts';
import { splitCells } from '../text/cells.ts';
import { linesOf, type Line } from '../text/lines.ts';
import { recordsOf } from '../text/records.ts';
import { openText, type TextFile } from '../text/text-file.ts';
import { isMissing } from '../values/missing.ts';
import { findHeader, HEADER_ROWS, likeliestHeader, repeatsHeader, type Header } from './header.ts';
import {
  checkColumns,
  firstOf,
  isBlank,
  isNumeric,
  noRows,
  sampleOf,
  unknownLayout,
  type Input,
  type Table,
  type TableRow,
  type Wanted,
} from './table.ts';
import { widthRule } from './width.ts';

const DELIMITERS: Record<string, string> = { ',': 'commas', ';': 'semicolons', '\t': 'tabs', '|': 'bars' };

/** DuckDB's buffer for each thread, and the longest line that it is given. */
const BUFFER_BYTES = 8 * 1024 * 1024;
const DIRECT_LINE_BYTES = 256 * 1024;

/** CSV and its relatives. */
export async function openDelimited(part: Part, wanted: Wanted, job: Job): Promise<Table> {
  const file = await openText(part, job);
  const top = await firstOf(filtered(linesOf(file, job), ({ text }) => text.trim() !== ''));
  const { delimiter, header, headerless, lastLine, guesses } = findDialect(file, top, wanted);
  checkColumns(file.name, header.length, job.limits);
  const below = top.filter(({ line }) => line > lastLine).map((line) => split(line, delimiter).cells);
  const width = widthRule(
    header,
    below.filter((cells) => !isBlank(cells)),
  );

  async function* rows(): AsyncGenerator<TableRow[]> {
    let cellsBefore = header.length;
    const lines = filtered(linesOf(file, job), ({ line }) => line > lastLine);
    for await (const records of recordsOf(lines, delimiter, width.fits)) {
      const batch = records.filter(({ cells, fault }) => fault ?? !(isBlank(cells) || repeatsHeader(cells, header)));
      for (const record of batch) {
        const { length } = record.cells;
        const short = length < Math.min(width.usual, cellsBefore) && !width.trimmed;
        if (record.unended && (record.fault ?? short)) {
          throw damaged(file.name, `the last line (${record.line}) is cut short, so the file is truncated`);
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
  const plain = lines && lines.longestBytes <= Math.min(DIRECT_LINE_BYTES, job.limits.lineBytes) && !width.trimmed;
  return {
    name: file.name,
    header,
    headerless,
    sample,
    delimiter,
    guesses: [
      ...file.guesses,
      ...(delimiter === ',' ? [] : [`The fields are separated by ${DELIMITERS[delimiter] ?? delimiter}.`]),
      ...guesses,
      ...(width.trimmed ? ['Rows that end early were read as leaving their last columns empty.'] : []),
    ],
    size: lines && lines.count - lastLine,
    rows,
    direct: (inputs) =>
      plain && lastLine <= 1
        ? directQuery(file.path, { delimiter, header, lastLine, width: width.usual, sample }, inputs)
        : undefined,
  };
}

async function* filtered(lines: AsyncIterable<Line[]>, keep: (line: Line) => boolean): AsyncGenerator<Line[]> {
  for await (const batch of lines) yield batch.filter(keep);
}

function split({ line, text }: Line, delimiter: string): TableRow {
  const cells = splitCells(text, delimiter);
  return Array.isArray(cells) ? { line, cells } : { line, cells: [], fault: cells };
}

/** The delimiter is the one under which a wanted header appears, which no count of characters can get wrong. */
function findDialect(file: TextFile, top: Line[], wanted: Wanted): Header & { delimiter: string } {
  const tried: string[][] = [];
  for (const delimiter of Object.keys(DELIMITERS)) {
    const rows = top.slice(0, HEADER_ROWS).map((line) => split(line, delimiter));
    const found = findHeader(rows, wanted);
    if (found) return { ...found, delimiter };
    tried.push(likeliestHeader(rows.map((row) => row.cells)));
  }
  throw unknownLayout(file.name, tried.sort((a, b) => b.length - a.length)[0] ?? [], wanted);
}

function directQuery(
  path: string,
  shape: { delimiter: string; header: string[]; lastLine: number; width: number; sample: string[][] },
  inputs: Input[],
): string | undefined {
  const numeric = new Set(inputs.filter(isNumeric).map(({ index }) => index));
  const texts = inputs.filter((input) => !isNumeric(input));
  const [anchor] = inputs;
  if (!anchor || inputs.some(({ index }) => index >= shape.width) || texts.some(({ index }) => numeric.has(index))) {
    return undefined;
  }
  const types = Array.from({ length: shape.width }, (_, at) => `c${at}: '${numeric.has(at) ? 'DOUBLE' : 'VARCHAR'}'`);
  const missing = new Set([
    '',
    ...shape.sample.flatMap((cells) => cells.filter((cell, at) => numeric.has(at) && isMissing(cell))),
  ]);
  // An empty row or a second header is no row, but DuckDB would take it for one.
  const notRow = isNumeric(anchor)
    ? `c${anchor.index} IS NULL`
    : `trim(c${anchor.index}) IN ('', ${sqlText(shape.header[anchor.index]?.trim() ?? '')})`;
  const keptAsText = [...new Set(texts.map(({ index }) => `'c${index}'`))].join(', ');
  const select = inputs.map((input) => {
    const column = `c${input.index}`;
    return `${input === anchor ? `if(${notRow}, error('not a row'), ${column})` : column} AS ${sqlName(input.name)}`;
  });
  return `
    SELECT ${select.join(', ')} FROM read_csv(${sqlFile(path)},
      auto_detect = false, header = ${String(shape.lastLine === 1)}, columns = {${types.join(', ')}},
      delim = ${sqlText(shape.delimiter)}, quote = '"', escape = '"', strict_mode = true,
      nullstr = [${[...missing].map(sqlText).join(', ')}],
      ${keptAsText && `force_not_null = [${keptAsText}],`}
      compression = 'none', hive_partitioning = false,
      buffer_size = ${BUFFER_BYTES}, max_line_size = ${2 * DIRECT_LINE_BYTES})`;
}
