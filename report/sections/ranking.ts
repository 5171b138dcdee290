import type { Row } from '../../model/query/table.ts';
import type { Bars } from '../page/chart.ts';
import { capitalised } from '../page/format.ts';
import type { Figure } from '../page/page.ts';
import { tableOf, textIn, type ColumnsByKey } from '../page/table.ts';
import type { Source } from '../source.ts';

/** A figure of bars whose table has `columns` after those that say what each row is. */
export interface Ranking extends Omit<Figure, 'chart' | 'table' | 'span'>, Pick<Bars, 'series' | 'reference'> {
  span?: Figure['span'];
  most?: number;
  rows: readonly Row[];
  columns: ColumnsByKey;
}

export function ranking(given: Ranking, labels: Pick<Bars, 'label' | 'detail' | 'labelsAbove'>): Figure {
  const { rows, columns, series, reference, most = 10, span = 'third', ...words } = given;
  return { ...words, span, chart: { type: 'bars', ...labels, series, reference, most }, table: tableOf(rows, columns) };
}

export function placeColumns({ kind }: Source): ColumnsByKey {
  return { label: [capitalised(kind.node), 'text'], code: ['Code', 'text'] };
}

/** Adds each place's `code` and `label`. Analyses keep the code under different keys. */
export function labelled(source: Source, rows: readonly Row[], key = 'code'): Row[] {
  return rows.map((row) => ({ ...row, code: textIn(row, key), label: source.label(textIn(row, key)) }));
}

export function placeRanking(source: Source, given: Ranking, key = 'code'): Figure {
  return ranking(
    { ...given, rows: labelled(source, given.rows, key), columns: { ...placeColumns(source), ...given.columns } },
    source.kind.name === 'flights' ? { label: 'label', detail: 'code' } : { label: 'label', labelsAbove: true },
  );
}

export function routeName(source: Source, route: Row): string {
  const [origin, destination] = [textIn(route, 'origin'), textIn(route, 'destination')];
  const from = source.label(origin);
  return origin === destination ? `${from} and back` : `${from} to ${source.label(destination)}`;
}

/** A list of all routes is far longer than any table on the page. */
const ROUTES_LISTED = 200;

export function routeRanking(source: Source, given: Ranking): Figure {
  const rows = given.rows.slice(0, ROUTES_LISTED).map((row) => ({
    ...row,
    route: routeName(source, row),
    codes: `${textIn(row, 'origin')}–${textIn(row, 'destination')}`,
  }));
  const figure = ranking(
    { ...given, rows, columns: { route: ['Route', 'text'], codes: ['Codes', 'text'], ...given.columns } },
    { label: 'route', labelsAbove: true, ...(source.kind.name === 'flights' && { detail: 'codes' }) },
  );
  return { ...figure, table: { ...figure.table, total: given.rows.length } };
}
