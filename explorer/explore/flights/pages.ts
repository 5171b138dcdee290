import type { FlightData } from '../../../model/flights/scans.ts';
import type { Condition } from '../../../model/query/condition.ts';
import type { Row } from '../../../model/query/table.ts';
import { carriers, causes } from '../../../report/flights/delay-causes.ts';
import { DELAY_COLUMNS, measureOf, scanDelays } from '../../../report/flights/delay-measure.ts';
import { dayByDay, hourByWeekday, spread } from '../../../report/flights/delay-times.ts';
import { LOAD_FACTOR } from '../../../report/flights/passengers.ts';
import { isFigure, type Item } from '../../../report/page/page.ts';
import { rankedBy, textIn } from '../../../report/page/table.ts';
import type { PeriodResults } from '../../../report/period-results.ts';
import { ranking } from '../../../report/sections/ranking.ts';
import type { Carrier } from '../../protocol.ts';
import type { KindPages } from '../kinds.ts';

const { meanArrivalDelay, meanDepartureDelay, cancelledShare } = DELAY_COLUMNS;

export const FLIGHT_PAGES: KindPages = {
  routeColumns: {
    distance: ['Miles', 'count'],
    onTimeShare: ['On time', 'percent'],
    meanArrivalDelay,
    meanDepartureDelay,
    cancelledShare,
    passengers: ['Passengers', 'count'],
    loadFactor: LOAD_FACTOR,
  },
  departing: { passengers: 'departing passengers', loadFactor: 'load factor of departures' },
  narrowedResults: ['delays-weekday', 'delays-weekday-hour', 'delays-carrier', 'delays-month'],

  async narrowed(results: PeriodResults<FlightData>, where) {
    const section = { id: 'delays', title: 'Delays and carriers' };
    const measure = measureOf(results);
    const { data } = results;
    const shares = carrierShares(await carriersIn(data, where), results);
    if (!measure)
      return { ...section, lead: [], items: [...shares, { title: 'Delays', reason: 'The files have none.' }] };
    const breakdown = await scanDelays(data, measure, where);
    const week = hourByWeekday(results, measure);
    return {
      ...section,
      lead: [
        `These are the departures alone. A dashed line stands for all ${data.carrier === null ? '' : `of ${data.carrier}’s `}flights of the period.`,
      ],
      items: [
        dayByDay(results, measure, breakdown),
        ...week,
        spread(measure, breakdown, week.some(isFigure) ? 'half' : 'third'),
        ...shares,
        carriers(results, measure),
        causes(results),
      ],
    };
  },

  async carriers(data: FlightData) {
    const size = (row: Row, key: string): number => Number(row[key] ?? 0);
    const all = await carriersIn(data, null);
    all.sort((a, b) => size(b, 'passengers') - size(a, 'passengers') || size(b, 'flights') - size(a, 'flights'));
    return all.map(({ code, name }) => ({ code, name }));
  },
};

async function carriersIn(data: FlightData, where: Condition | null): Promise<(Carrier & Row)[]> {
  if (!data.columns.has('carrier')) return [];
  const [totals, names] = await Promise.all([data.scans().then((scans) => scans.carriers(where)), data.carrierNames()]);
  return totals.flatMap(({ carrier: code, flights, passengers }) =>
    code ? [{ code, name: names.get(code) ?? null, flights, passengers }] : [],
  );
}

function carrierShares(totals: Row[], { weight }: PeriodResults): Item[] {
  const rows = rankedBy(totals, weight.key).map((row) => ({
    ...row,
    carrier: textIn(row, 'name') || textIn(row, 'code'),
  }));
  if (rows.length === 0) return [];
  const figure = ranking({
    id: 'carrier-shares',
    title: 'Who flew',
    subtitle: `Departing ${weight.word}s of each carrier`,
    series: [{ key: weight.key, tone: 'cool' }],
    most: 20,
    rows,
    columns: {
      carrier: ['Carrier', 'text'],
      code: ['Code', 'text'],
      flights: DELAY_COLUMNS.flights,
      passengers: ['Passengers', 'count'],
    },
    label: 'carrier',
    detail: 'code',
  });
  return [figure];
}
