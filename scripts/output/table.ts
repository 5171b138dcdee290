import CliTable from 'cli-table3';
import { describeColumns, type ResultColumn } from '../../model/query/columns.ts';
import type { Cell, Row, Table } from '../../model/query/table.ts';
import { formatCount } from '../../util/words.ts';
import { paint, printable } from './terminal.ts';

const EDGES = ['top', 'bottom', 'left', 'right', 'mid'].flatMap((edge) =>
  ['', '-mid', '-left', '-right'].map((part): [string, string] => [edge + part, '']),
);

/** Rows as aligned text: numbers to the right, with as many decimals as their column needs. */
export function tableText(result: Table, rows: Row[]): string {
  const columns = describeColumns(result, rows);
  const numbers = columns.map(({ name }) => rows.map((row) => row[name]).filter((cell) => typeof cell === 'number'));
  const table = new CliTable({
    head: columns.map(({ name }) => paint('bold', printable(name))),
    colAligns: numbers.map((values) => (values.length > 0 ? 'right' : 'left')),
    chars: { ...Object.fromEntries(EDGES), middle: '  ' },
    style: { head: [], border: [], 'padding-left': 0, 'padding-right': 0, compact: true },
  });
  const decimals = numbers.map(decimalsOf);
  for (const row of rows) {
    table.push(columns.map((column, index) => cellText(column, row[column.name] ?? null, decimals[index] ?? 0)));
  }
  return `${table.toString().replace(/ +$/gm, '')}\n`;
}

function decimalsOf(values: number[]): number {
  if (values.every(Number.isInteger)) return 0;
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return largest >= 200 ? 1 : largest >= 1 ? 3 : Math.min(3 - Math.floor(Math.log10(largest)), 12);
}

function cellText({ role }: ResultColumn, cell: Cell, decimals: number): string {
  if (typeof cell !== 'number') return cell === null ? '' : printable(String(cell)).replaceAll('\n', ' ');
  const [whole = '', fraction] = cell.toFixed(decimals).split('.');
  // A key, such as a flight's number or a clock time, takes no thousands separator.
  const grouped = role === 'key' || Math.abs(cell) < 1000 ? whole : formatCount(Number(whole));
  return fraction === undefined ? grouped : `${grouped}.${fraction}`;
}
