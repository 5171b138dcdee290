import { csvChunks, jsonChunks } from '../../formats/export/table-text.ts';
import { chunksOf, type Row, type Table } from '../../model/query/table.ts';
import { counted } from '../../util/words.ts';
import { paint, tell, write } from './terminal.ts';

export const FORMATS = ['table', 'json', 'csv'] as const;
export type Format = (typeof FORMATS)[number];

const TOP_ROWS = 20;

/** Prints a result. JSON and CSV have every row. A table has the first `most`, and says how many there are. */
export async function print(table: Table, format: Format, most = TOP_ROWS): Promise<void> {
  if (format === 'table') await printTop(table, most);
  else for await (const text of (format === 'json' ? jsonChunks : csvChunks)(table)) await write(text);
  for (const note of table.notes ?? []) tell(note, 'dim');
}

async function printTop(table: Table, most: number): Promise<void> {
  const top: Row[] = [];
  let total = 0;
  for await (const rows of chunksOf(table)) {
    for (const row of rows.slice(0, Math.max(most - total, 0))) top.push(row);
    total += rows.length;
    if (total > most && table.count) break;
  }
  if (total > most && table.count) total = await table.count();
  const { tableText } = await import('./table.ts');
  await write(tableText(table, top));
  if (total === 0) await write(`${paint('dim', 'No rows.')}\n`);
  if (total > most) {
    await write(`${paint('dim', `The first ${most} of ${counted(total, 'row')}. --format csv gives them all.`)}\n`);
  }
}

/** For rows of which every one matters. A table leaves out the columns that are empty throughout. */
export function printAll(columns: string[], rows: Row[], format: Format): Promise<void> {
  const isUsed = (column: string): boolean => rows.length === 0 || rows.some((row) => (row[column] ?? null) !== null);
  return print({ columns: format === 'table' ? columns.filter(isUsed) : columns, rows }, format, Infinity);
}
