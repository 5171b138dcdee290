// Where flights were late.
import type { Row } from '../../model/query/table.ts';
import { compareText } from '../../util/words.ts';
import type { Item } from '../page/page.ts';
import { type ColumnsByKey, columnTotal, groupedBy, rankedBy, tableOf, textIn } from '../page/table.ts';
import type { PeriodResults } from '../period-results.ts';
import { placeRanking } from '../sections/ranking.ts';
import { airportDelays, DELAY_COLUMNS, type DelayMeasure, overallLateness, withLateShare } from './delay-measure.ts';

/** Small airports fill both ends of any ranking by chance, so only this many of the busiest are compared. */
const HUBS = 20;

/** The routes' sums add up to what `delays --by destination-state` gives for any origin, with no pass over the flights. */
export function stateMap(results: PeriodResults, measure: DelayMeasure): Item {
  const { places, routes } = results.network;
  const title = 'Delay by state of arrival';
  const states = new Map(places.map(({ code, state }) => [code, state]));
  const legs = routes.flatMap((route): Row[] => {
    const state = states.get(route.destination) ?? null;
    const [minutes, reported] = [route[`${measure.column}Sum`], route[`${measure.column}Count`]];
    return state === null ? [] : [{ origin: route.origin, state, flights: route.flights, minutes, reported }];
  });
  const totals = (keyOf: (leg: Row) => string): Row[] =>
    rankedBy(
      [...groupedBy(legs, keyOf).values()].map((group) => {
        const reported = columnTotal(group, 'reported');
        return {
          ...group[0],
          flights: columnTotal(group, 'flights'),
          delay: reported > 0 ? columnTotal(group, 'minutes') / reported : null,
        };
      }),
      'delay',
    );
  const overall = totals((leg) => textIn(leg, 'state'));
  if (overall.length === 0) return { title, reason: 'No flight with a delay went to an airport whose state is known.' };
  const byOrigin = totals((leg) => `${textIn(leg, 'origin')}\0${textIn(leg, 'state')}`);
  const columns: ColumnsByKey = {
    state: ['State', 'text'],
    delay: DELAY_COLUMNS[measure.mean],
    flights: DELAY_COLUMNS.flights,
  };
  return {
    id: 'states',
    title,
    subtitle: `${measure.meanWords}. Below zero is early.`,
    span: 'two-thirds',
    table: tableOf(overall, columns),
    chart: {
      type: 'states',
      byOrigin: tableOf(byOrigin, { origin: ['Origin', 'text'], ...columns }, Infinity),
      origins: [...new Set(byOrigin.map((row) => textIn(row, 'origin')))]
        .map((code): [string, string] => [code, results.mention(code)])
        .sort((a, b) => compareText(a[1], b[1])),
    },
  };
}

/** The busiest airports by the lateness of the flights that left them, worst first. */
export function hubsByLateness(results: PeriodResults, measure: DelayMeasure): Row[] {
  return rankedBy(withLateShare(rankedBy(airportDelays(results), 'flights').slice(0, HUBS)), measure.lateness);
}

export function hubDelays(results: PeriodResults, measure: DelayMeasure): Item {
  const rows = hubsByLateness(results, measure);
  if (rows.length < 2) return { title: 'Airports compared', reason: 'The flights all left one airport.' };
  return placeRanking(results, {
    id: 'hub-delays',
    title: `Leaving the ${rows.length} busiest airports`,
    subtitle: measure.latenessWords,
    most: HUBS,
    rows,
    columns: DELAY_COLUMNS,
    series: [{ key: measure.lateness, tone: 'warm' }],
    reference: overallLateness(results, measure),
    codeKey: 'key',
  });
}
