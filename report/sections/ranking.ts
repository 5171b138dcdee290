import type { Row } from '../../model/query/table.ts';
import type { Bars } from '../page/chart.ts';
import { capitalised } from '../page/format.ts';
import type { Figure, Item } from '../page/page.ts';
import { type ColumnsByKey, rankedBy, tableOf, textIn } from '../page/table.ts';
import type { PeriodResults } from '../period-results.ts';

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

export function placeColumns({ kind }: PeriodResults): ColumnsByKey {
  return { label: [capitalised(kind.node), 'text'], code: ['Code', 'text'] };
}

/** Adds each place's `code` and `label`. Analyses keep the code under different keys. */
export function labelled(results: PeriodResults, rows: readonly Row[], key = 'code'): Row[] {
  return rows.map((row) => ({ ...row, code: textIn(row, key), label: results.label(textIn(row, key)) }));
}

export function placeRanking(results: PeriodResults, given: Ranking, key = 'code'): Figure {
  const { codesAreWellKnown, labelsAreLong } = results.naming;
  return ranking(
    { ...given, rows: labelled(results, given.rows, key), columns: { ...placeColumns(results), ...given.columns } },
    { label: 'label', ...(codesAreWellKnown && { detail: 'code' }), ...(labelsAreLong && { labelsAbove: true }) },
  );
}

function routeName(results: PeriodResults, route: Row): string {
  const [origin, destination] = [textIn(route, 'origin'), textIn(route, 'destination')];
  const from = results.label(origin);
  return origin === destination ? `${from} and back` : `${from} to ${results.label(destination)}`;
}

/** A list of all routes is far longer than any table on the page. */
const ROUTES_LISTED = 200;

export function routeRanking(results: PeriodResults, given: Ranking): Figure {
  const rows = given.rows.slice(0, ROUTES_LISTED).map((row) => ({
    ...row,
    route: routeName(results, row),
    codes: `${textIn(row, 'origin')}–${textIn(row, 'destination')}`,
  }));
  const figure = ranking(
    { ...given, rows, columns: { route: ['Route', 'text'], codes: ['Codes', 'text'], ...given.columns } },
    { label: 'route', labelsAbove: true, ...(results.naming.codesAreWellKnown && { detail: 'codes' }) },
  );
  return { ...figure, table: { ...figure.table, total: given.rows.length } };
}

/** Ranks the places that score at all in a result's first column. */
export function scorers(
  results: PeriodResults,
  name: string,
  reason: string,
  given: Omit<Ranking, 'rows' | 'series'>,
  codeKey = 'code',
): Item {
  const [key = ''] = Object.keys(given.columns);
  const rows = rankedBy(results.rows(name), key).filter((row) => Number(row[key]) > 0);
  if (rows.length === 0) return results.without(given.title, name, reason);
  const series = [{ key, tone: 'cool' as const }];
  return placeRanking(results, { ...given, rows, series }, codeKey);
}
