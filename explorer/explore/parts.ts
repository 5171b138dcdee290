// What the pages of a place and of a route share.
import { findField } from '../../analysis/languages/where/fields.ts';
import { parseWhere } from '../../analysis/languages/where/parse-where.ts';
import type { Month } from '../../model/calendar/month.ts';
import type { KindName } from '../../model/kinds.ts';
import { COUNT_COLUMN, type Route } from '../../model/network/network.ts';
import { END_FIELDS } from '../../model/query/condition.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import type { Row } from '../../model/query/table.ts';
import { capitalised, periodName } from '../../report/page/format.ts';
import type { Figure, Labelled, Section } from '../../report/page/page.ts';
import { type DataTable, tableOf, textIn } from '../../report/page/table.ts';
import type { PeriodResults } from '../../report/period-results.ts';
import { askFor } from '../../report/report.ts';
import { totalsOf } from '../../report/sections/findings.ts';
import { routeRow } from '../../report/sections/network-map.ts';
import { comparedMonths } from '../../report/sections/over-time.ts';
import { placeRanking } from '../../report/sections/ranking.ts';
import { mapLimited } from '../../util/async.ts';
import { KIND_PAGES } from './kinds.ts';

const MOST_MEASURES = 3;

/** `labels` take the place of the columns' own. */
export function measureTotals(
  kind: KindName,
  row: Row | undefined,
  labels: Partial<Record<string, string>> = {},
): Labelled[] {
  const columns = Object.entries(KIND_PAGES[kind].routeColumns);
  return totalsOf(
    row,
    columns.map(([key, [label, format]]) => [key, labels[key] ?? label.toLowerCase(), format]),
  ).slice(0, MOST_MEASURES);
}

/** A route's figures, with its weight as `count`. */
export function weighedRow({ data, weight }: PeriodResults, route: Route): Row {
  const row = routeRow(data.kind, route);
  return { ...row, count: row[weight.key] ?? 0 };
}

export const pluralOf = ({ weight }: PeriodResults): string => `${capitalised(weight.word)}s`;

/** The page makes the column `route` a link, from `origin` and `destination`. */
export function routeListing(results: PeriodResults, routes: Row[]): DataTable {
  const rows = routes.map((route) => ({
    ...route,
    route: `${results.label(textIn(route, 'origin'))} to ${results.label(textIn(route, 'destination'))}`,
  }));
  return tableOf(
    rows,
    {
      route: ['Route', 'text'],
      origin: ['From', 'text'],
      destination: ['To', 'text'],
      // The weight comes first, where a narrow screen shows it.
      [results.weight.key]: [pluralOf(results), 'count'],
      [COUNT_COLUMN]: [`${capitalised(results.kind.edge)}s`, 'count'],
      ...KIND_PAGES[results.data.kind].routeColumns,
    },
    Infinity,
  );
}

/** `rows` are the routes that leave `origin`, busiest first. */
export function destinations(results: PeriodResults, origin: string, rows: Row[]): Figure {
  const plural = pluralOf(results);
  return placeRanking(results, {
    id: 'destinations',
    title: 'The busiest destinations',
    subtitle: `${plural} from ${results.label(origin)}`,
    most: results.naming.labelsAreLong ? 17 : 22,
    rows,
    columns: { count: [plural, 'count'] },
    codeKey: 'destination',
  });
}

/** Each month costs a read of its network, so a long dataset is sampled. */
const MOST_MONTHS = 24;

/** A row for each month of the dataset, whatever period the page is about. */
export function monthByMonth(
  data: PeriodData,
  loaded: Month[],
  read: (month: PeriodData, routes: Route[]) => Promise<Row>,
): Promise<Row[]> {
  return mapLimited(comparedMonths(loaded, MOST_MONTHS), 1, async (month) => {
    const single = await data.other({ first: month, last: month });
    return { month, ...(await read(single, (await single.network()).routes)) };
  });
}

export function throughTime(rows: Row[], loaded: Month[], figures: () => Figure[]): Section {
  const section = { id: 'through-time', title: 'Through time' };
  if (rows.length < 2) {
    return { ...section, lead: [], items: [{ title: 'Month by month', reason: 'The dataset has one loaded month.' }] };
  }
  const span = periodName({ first: textIn(rows[0], 'month'), last: textIn(rows.at(-1), 'month') });
  const which =
    rows.length < loaded.length ? `${rows.length} of the dataset’s ${loaded.length}` : 'All of the dataset’s';
  return { ...section, lead: [`${which} loaded months: ${span}.`], items: figures() };
}

/** The kind's own chapter on the edges that have these ends. */
export async function narrowedChapter(
  data: PeriodData,
  ends: { origin: string; destination?: string },
  by: string | undefined,
): Promise<Section> {
  const pages = KIND_PAGES[data.kind];
  const where = Object.entries(ends)
    .map(([end, code]) => `${end} = '${code.replaceAll("'", "''")}'`)
    .join(' and ');
  const more = Object.fromEntries(pages.narrowedResults.map((name) => [name, { where }]));
  const results = await askFor(data, ['summary', ...pages.narrowedResults], more, by);
  return pages.narrowed(
    results,
    parseWhere(where, (name) => findField(END_FIELDS, name)),
  );
}
