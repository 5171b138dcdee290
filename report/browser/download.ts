import { spreadsheetSafe } from '../../util/spreadsheet.ts';
import type { Cell } from '../../model/query/table.ts';
import type { DataTable } from '../page/table.ts';
import { element } from './dom.ts';

/** Time enough for the browser to start the download. */
const KEPT_MS = 60_000;

export function saveFile(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
}

function field(cell: Cell): string {
  const text = spreadsheetSafe(cell);
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Values are unrounded. The byte-order mark makes a spreadsheet read accents as UTF-8. */
export function saveCsv({ columns, cells }: DataTable, id: string): void {
  const lines = [columns.map(({ key }) => key), ...cells].map((row) => `${row.map(field).join(',')}\n`);
  saveFile(new Blob(['\uFEFF', ...lines], { type: 'text/csv' }), `${id}.csv`);
}
