import { largestFirst } from '../../analysis/rows/ranking.ts';
import type { Cell, Row } from '../../model/query/table.ts';
import { sumOf } from '../../util/arithmetic.ts';
import type { Format } from './format.ts';

export interface Column {
  key: string;
  label: string;
  format: Format;
}

/** Rows are lists rather than objects, which halves the size of the page. */
export interface DataTable {
  columns: Column[];
  cells: Cell[][];
  /** How many rows there were before the table was cut to size. */
  total: number;
}

export type ColumnsByKey = Record<string, readonly [label: string, format: Format]>;

/** Enough for the places of most networks. The archive has the longer results whole. */
const MOST_ROWS = 500;

/** A column in which no row has a value is left out. */
export function tableOf(rows: readonly Row[], columnsByKey: ColumnsByKey, most = MOST_ROWS): DataTable {
  const kept = rows.slice(0, most);
  const columns = Object.entries(columnsByKey)
    .filter(([key]) => kept.some((row) => (row[key] ?? null) !== null))
    .map(([key, [label, format]]) => ({ key, label, format }));
  return { columns, cells: kept.map((row) => columns.map(({ key }) => row[key] ?? null)), total: rows.length };
}

export function rowsOf({ columns, cells }: DataTable): Row[] {
  return cells.map((row) => Object.fromEntries(columns.map(({ key }, index) => [key, row[index] ?? null])));
}

export function columnOf({ columns }: DataTable, key: string): Column {
  return columns.find((column) => column.key === key) ?? { key, label: key, format: 'text' };
}

export function numberIn(row: Row | undefined, key: string): number | null {
  const cell = row?.[key];
  return typeof cell === 'number' ? cell : null;
}

export function textIn(row: Row | undefined, key: string): string {
  return String(row?.[key] ?? '');
}

export function columnTotal(rows: readonly Row[], key: string): number {
  return sumOf(rows, (row) => numberIn(row, key) ?? 0);
}

/** The rows that have the value, largest first. Ties keep their order. */
export function rankedBy(rows: readonly Row[], key: string): Row[] {
  return largestFirst(
    rows.filter((row) => numberIn(row, key) !== null),
    (row) => row[key],
  );
}

export function groupedBy(rows: readonly Row[], keyOf: (row: Row) => string): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const key = keyOf(row);
    const group = groups.get(key);
    if (group) group.push(row);
    else groups.set(key, [row]);
  }
  return groups;
}
