import type { Row } from '../../model/query/table.ts';
import type { Bars, Tone } from '../page/chart.ts';
import { capitalised } from '../page/format.ts';
import type { Figure, Item } from '../page/page.ts';
import { type ColumnsByKey, rankedBy, tableOf, textIn } from '../page/table.ts';
import type { PeriodResults } from '../period-results.ts';

/** A figure of bars, one for each of the first `most` rows. */
interface Ranking
  extends Omit<Figure, 'chart' | 'table' | 'span'>, Partial<Pick<Bars, 'series' | 'reference' | 'most'>> {
  span?: Figure['span'];
  rows: readonly Row[];
  /** Without `series`, the bars show the first of these that is not text, in `tone`. */
  columns: ColumnsByKey;
  tone?: Tone;
}

export function ranking(given: Ranking & Pick<Bars, 'label' | 'detail' | 'labelsAbove'>, listed = Infinity): Figure {
  const { rows, columns, label, detail, labelsAbove, tone = 'cool', reference, most = 10, ...rest } = given;
  const { series = [{ key: firstMeasure(columns), tone }], span = 'third', ...words } = rest;
  const chart: Bars = { type: 'bars', label, labelsAbove, detail, series, reference, most };
  return { ...words, span, chart, table: tableOf(rows, columns, listed) };
}

/** The tables of a report list only this many, and those of the explorer as many as a page can take. */
const [PLACES_LISTED, ROUTES_LISTED, MOST_LISTED] = [500, 200, 100_000];

const listedOf = ({ showing }: PeriodResults, inReport: number): number => (showing.listsAll ? MOST_LISTED : inReport);

function firstMeasure(columns: ColumnsByKey): string {
  return Object.entries(columns).find(([, [, format]]) => format !== 'text')?.[0] ?? '';
}

export function placeColumns({ kind }: PeriodResults): ColumnsByKey {
  return { label: [capitalised(kind.node), 'text'], code: ['Code', 'text'] };
}

/** Adds each place's `code` and `label`. Analyses keep the code under different keys. */
function labelled(results: PeriodResults, rows: readonly Row[], key = 'code'): Row[] {
  return rows.map((row) => ({ ...row, code: textIn(row, key), label: results.label(textIn(row, key)) }));
}

/** `codeKey` is the column that has the places' codes, if that is not `code`. */
type PlaceRanking = Ranking & { codeKey?: string };

export function placeRanking(results: PeriodResults, { codeKey, ...given }: PlaceRanking): Figure {
  return ranking(
    {
      ...given,
      rows: labelled(results, given.rows, codeKey),
      columns: { ...placeColumns(results), ...given.columns },
      label: 'label',
      detail: results.naming.codesAreWellKnown ? 'code' : undefined,
      labelsAbove: results.naming.labelsAreLong || undefined,
    },
    listedOf(results, PLACES_LISTED),
  );
}

function routeName(results: PeriodResults, route: Row): string {
  const [origin, destination] = [textIn(route, 'origin'), textIn(route, 'destination')];
  const from = results.label(origin);
  return origin === destination ? `${from} and back` : `${from} to ${results.label(destination)}`;
}

export function routeRanking(results: PeriodResults, given: Ranking): Figure {
  const rows = given.rows.slice(0, listedOf(results, ROUTES_LISTED)).map((row) => ({
    ...row,
    route: routeName(results, row),
    codes: `${textIn(row, 'origin')}–${textIn(row, 'destination')}`,
  }));
  const columns: ColumnsByKey = { route: ['Route', 'text'], codes: ['Codes', 'text'], ...given.columns };
  const detail = results.naming.codesAreWellKnown ? 'codes' : undefined;
  const figure = ranking({ ...given, rows, columns, label: 'route', detail, labelsAbove: true });
  return { ...figure, table: { ...figure.table, total: given.rows.length } };
}

/** Ranks the places of the result `name` that are above 0 in the first of `columns`. `reason` is for when none is. */
export function scorers(results: PeriodResults, name: string, reason: string, given: Omit<PlaceRanking, 'rows'>): Item {
  const key = firstMeasure(given.columns);
  const rows = rankedBy(results.rows(name), key).filter((row) => Number(row[key]) > 0);
  return rows.length === 0 ? results.without(given.title, name, reason) : placeRanking(results, { ...given, rows });
}

export const RANKS_FOLLOWED = 10;

/** Follows, month by month, the places that are among the first ten in the first month or in the last. */
export function monthlyRanks(
  results: PeriodResults,
  months: { month: string; codes: string[] }[],
): Pick<Figure, 'chart' | 'table'> {
  const followed = new Set([months[0], months.at(-1)].flatMap((end) => end?.codes.slice(0, RANKS_FOLLOWED) ?? []));
  const rows = months.flatMap(({ month, codes }) =>
    codes.flatMap((code, index) => (followed.has(code) ? [{ month, code, rank: index + 1 }] : [])),
  );
  const columns: ColumnsByKey = { ...placeColumns(results), month: ['Month', 'month'], rank: ['Place', 'count'] };
  return {
    chart: { type: 'ranks', x: 'month', rank: 'rank', label: results.shortLabelKey, most: RANKS_FOLLOWED },
    table: tableOf(labelled(results, rows), columns, Infinity),
  };
}
