import type { Cell } from '../../model/query/table.ts';
import { formatCount } from '../../util/words.ts';
import { formatCell, isNumeric } from '../page/format.ts';
import type { Column, DataTable } from '../page/table.ts';
import { button, element } from './dom.ts';

const FIRST_ROWS = 10;
const MORE_ROWS = 500;

const collator = new Intl.Collator('en', { numeric: true });

/** Unknown values come last in either direction. */
function compareCells(a: Cell, b: Cell, direction: 1 | -1): number {
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  return direction * (typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b)));
}

function classOf({ format }: Column): string {
  return isNumeric(format) ? 'number' : format;
}

/** Puts rows in the order that a reader has chosen. */
export type Order = (cells: readonly Cell[][]) => Cell[][];

export interface TableOptions {
  onSort?: (order: Order) => void;
  firstRows?: number;
  /** May add to a row's element, such as links. `cells` is one of the table's own rows. */
  decorate?: (row: HTMLTableRowElement, cells: Cell[]) => void;
}

export function dataTable(
  { columns, cells, total }: DataTable,
  name: string,
  { firstRows = FIRST_ROWS, decorate, onSort }: TableOptions = {},
): HTMLElement {
  let rows = cells;
  let shown = firstRows;
  const body = element('tbody');
  const status = element('span');
  const more = button({}, () => {
    shown = shown >= rows.length ? firstRows : shown + MORE_ROWS;
    fill();
  });
  const headers = columns.map((column, index) =>
    element(
      'th',
      { scope: 'col', class: classOf(column) },
      button({}, () => sortBy(column, index), column.label),
    ),
  );

  function sortBy(column: Column, index: number): void {
    const before = headers[index]?.ariaSort;
    const descending = before ? before === 'ascending' : isNumeric(column.format);
    headers.forEach((header, at) => (header.ariaSort = at !== index ? null : descending ? 'descending' : 'ascending'));
    const order: Order = (some) =>
      some.toSorted((a, b) => compareCells(a[index] ?? null, b[index] ?? null, descending ? -1 : 1));
    rows = order(cells);
    onSort?.(order);
    fill();
  }

  function fill(): void {
    const cellsOf = (row: Cell[]): HTMLElement[] =>
      columns.map((column, index) => element('td', { class: classOf(column) }, formatCell(row[index], column.format)));
    const lineOf = (row: Cell[]): HTMLElement => {
      const line = element('tr', {}, ...cellsOf(row));
      decorate?.(line, row);
      return line;
    };
    body.replaceChildren(...rows.slice(0, shown).map(lineOf));
    const cut = total > rows.length ? `, the first of ${formatCount(total)}` : '';
    status.textContent = `${formatCount(Math.min(shown, rows.length))} of ${formatCount(rows.length)} rows${cut}. `;
    more.textContent = shown >= rows.length ? 'Show fewer' : rows.length - shown > MORE_ROWS ? 'Show more' : 'Show all';
  }

  fill();
  const table = element('table', {}, element('thead', {}, element('tr', {}, ...headers)), body);
  return element(
    'div',
    { class: 'table' },
    element('div', { class: 'scroller', role: 'region', 'aria-label': name, tabindex: 0 }, table),
    ...(rows.length > firstRows ? [element('p', { class: 'note' }, status, more)] : []),
  );
}
