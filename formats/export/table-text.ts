// The archive's files and a command's output come from the same two writers, so they are the same bytes.
import { chunksOf, type Row, type Table } from '../../model/query/table.ts';
import { spreadsheetSafe } from '../../util/spreadsheet.ts';

export async function* csvChunks(table: Table): AsyncGenerator<string> {
  const { stringify } = await import('csv-stringify/sync');
  const { columns } = table;
  // A lone empty field would be a blank line, which readers skip.
  const options = { quoted_empty: columns.length === 1 ? true : undefined, quoted_match: /\r/ };
  yield stringify([columns.map(spreadsheetSafe)], options);
  for await (const rows of chunksOf(table)) {
    yield stringify(
      rows.map((row) => columns.map((column) => spreadsheetSafe(row[column] ?? null))),
      options,
    );
  }
}

/** One array, with a row on each line. */
export async function* jsonChunks(table: Table): AsyncGenerator<string> {
  const names = table.columns.map((column) => [column, `${JSON.stringify(column)}:`] as const);
  let before = '[\n';
  for await (const rows of chunksOf(table)) {
    if (rows.length === 0) continue;
    yield (
      before +
      rows
        .map((row) => `{${names.map(([column, name]) => name + JSON.stringify(row[column] ?? null)).join(',')}}`)
        .join(',\n')
    );
    before = ',\n';
  }
  yield before === '[\n' ? '[]\n' : '\n]\n';
}

async function joined(chunks: AsyncIterable<string>): Promise<string> {
  let text = '';
  for await (const chunk of chunks) text += chunk;
  return text;
}

export function csvText(columns: string[], rows: Row[]): Promise<string> {
  return joined(csvChunks({ columns, rows }));
}

export function jsonText(columns: string[], rows: Row[]): Promise<string> {
  return joined(jsonChunks({ columns, rows }));
}
