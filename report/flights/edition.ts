import { KINDS } from '../../model/kinds.ts';
import { parsePeriod } from '../../model/calendar/period.ts';
import type { Row } from '../../model/query/table.ts';
import { counted } from '../../util/words.ts';
import { dayName, during, roughly } from '../page/format.ts';
import type { Edition, Figure, Labelled } from '../page/page.ts';
import { numberIn, tableOf, textIn } from '../page/table.ts';
import { totalsOf } from '../sections/findings.ts';
import { byCode, networkMap } from '../sections/network-map.ts';
import { overTimeSection } from '../sections/over-time.ts';
import { structureSection } from '../sections/structure.ts';
import { missingMonthsCaution, trustSection } from '../sections/trust.ts';
import { Source, type ReportInput } from '../source.ts';
import { punctualityByMonth } from './delay-times.ts';
import { delaysSection } from './delays.ts';
import { flightFindings } from './findings.ts';
import { DELAY_COLUMNS, measureOf, type Measure } from './measure.ts';
import { routeFigures } from './routes.ts';
import { scanFlights } from './scans.ts';

export async function flightEdition(input: ReportInput): Promise<Edition> {
  const airports = (input.results.get('airports') ?? []).map((airport) => ({
    ...airport,
    label: textIn(airport, 'city') || textIn(airport, 'code'),
  }));
  const source = new Source(input, KINDS.flights, airports);
  const measure = measureOf(source);
  const routes = source.rows('routes').map((route): Row => ({ ...route, count: route.flights ?? null }));
  const [scanned, network, overTime] = await Promise.all([
    scanFlights(source, measure),
    source.data.network(),
    overTimeSection(source, [punctualityByMonth(source, measure)]),
  ]);
  return {
    headline: `The flight network ${during(parsePeriod(source.manifest.period))}`,
    cautions: [...missingMonthsCaution(source), ...fewDaysCaution(source, scanned?.days ?? [])],
    totals: totals(source),
    findings: flightFindings(source, routes, measure, scanned),
    map: routeMap(source, routes, measure),
    sections: [
      delaysSection(source, network, measure, scanned),
      structureSection(source, routes, routeFigures(source, measure)),
      overTime,
      trustSection(source),
    ],
  };
}

/** The headline names a month, and a file of a few days must not pass for all of it. */
function fewDaysCaution({ data }: Source, days: Row[]): string[] {
  const length = (month: string): number =>
    new Date(Date.UTC(Number(month.slice(0, 4)), Number(month.slice(5)), 0)).getUTCDate();
  const all = data.months.reduce((sum, month) => sum + length(month), 0);
  if (days.length === 0 || days.length >= all) return [];
  if (days.length === 1) return [`The files hold one day only: ${dayName(textIn(days[0], 'date'))}.`];
  return [
    `The files have flights on ${days.length} of the ${counted(all, 'day')} of the loaded ${data.months.length === 1 ? 'month' : 'months'}.`,
  ];
}

function totals(source: Source): Labelled[] {
  const [summary] = source.rows('summary');
  const [cancelled, miles] = [numberIn(summary, 'cancelled'), numberIn(summary, 'distance')];
  const cancelledShare = cancelled === null ? null : cancelled / Number(summary?.flights);
  return [
    ...totalsOf({ ...summary, cancelledShare }, [
      ['flights', 'flights', 'count'],
      ['airports', 'airports', 'count'],
      ['routes', 'routes', 'count'],
      ['onTimeShare', 'on time', 'percent'],
      ['cancelledShare', 'cancelled', 'percent'],
    ]),
    ...(miles === null ? [] : [{ label: 'miles', text: roughly(miles) }]),
  ];
}

function routeMap(source: Source, routes: Row[], measure: Measure | null): Figure {
  const { meanDepartureDelay, meanArrivalDelay, cancelledShare } = DELAY_COLUMNS;
  const columns = {
    onTimeShare: ['On time', 'percent'],
    meanDepartureDelay,
    meanArrivalDelay,
    cancelledShare,
  } as const;
  const mean = measure?.mean ?? 'meanArrivalDelay';
  return networkMap(source, {
    title: 'Airports and the routes between them',
    ground: { type: 'us' },
    details: byCode(source.rows('delays'), 'key'),
    columns,
    facts: Object.keys(columns).map((key) => ({ key, ranked: false })),
    colour: { label: 'Delay', key: mean, ramp: 'warm' },
    notes: measure ? ['An airport’s delays are those of the flights that left it.'] : [],
    routes: tableOf(
      routes,
      {
        origin: ['From', 'text'],
        destination: ['To', 'text'],
        count: ['Flights', 'count'],
        distance: ['Miles', 'count'],
        [mean]: DELAY_COLUMNS[mean],
      },
      Infinity,
    ),
  });
}
