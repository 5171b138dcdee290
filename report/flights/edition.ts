import { daysIn } from '../../model/calendar/month.ts';
import { FLIGHTS } from '../../model/flights/kind.ts';
import type { FlightData } from '../../model/flights/scans.ts';
import type { Row } from '../../model/query/table.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { counted, formatCount } from '../../util/words.ts';
import type { KindReport } from '../kinds.ts';
import { dayName, during, formatCell, monthName, percent, roughly } from '../page/format.ts';
import type { Edition, Labelled } from '../page/page.ts';
import { columnTotal, numberIn, rankedBy, textIn } from '../page/table.ts';
import type { Naming, PeriodResults } from '../period-results.ts';
import { busiestPlace, busiestRoute, leader, totalsOf } from '../sections/findings.ts';
import { overTimeSection } from '../sections/over-time.ts';
import { structureSection } from '../sections/structure.ts';
import { monthCautions } from '../sections/trust.ts';
import {
  type DelayBreakdown,
  type DelayMeasure,
  followsBts,
  measureOf,
  scanDelays,
  withLateShare,
} from './delay-measure.ts';
import { hubsByLateness } from './delay-places.ts';
import { punctualityByMonth } from './delay-times.ts';
import { delaysSection } from './delays.ts';
import { leavesTheUs } from './ground.ts';
import { airportMap, closureFigures, routeFigures } from './network.ts';
import { hasPassengers, passengersSection, topCountry } from './passengers.ts';

const NAMING: Naming = {
  labelOf: (airport) => textIn(airport, 'city') || textIn(airport, 'code'),
  labelsAreNames: false,
  labelsAreLong: false,
  codesAreWellKnown: true,
  columnWords: {
    date: 'dates',
    carrier: 'carriers',
    tail: 'tail numbers',
    scheduledDeparture: 'scheduled departure times',
    scheduledArrival: 'scheduled arrival times',
    departureDelay: 'departure delays',
    arrivalDelay: 'arrival delays',
  },
};

const DELAYS = FLIGHTS.synonyms.delay ?? [];

export const FLIGHT_REPORT: KindReport = {
  naming: NAMING,
  frontResults: ['routes', 'degree-passengers'],
  totals: (results) => Promise.resolve(totals(results)),
  edition,
  weight: { key: 'passengers', word: 'passenger', pagerank: 'pagerank-passengers' },
};

async function edition(results: PeriodResults<FlightData>, frontOnly = false): Promise<Edition> {
  const measure = measureOf(results);
  const routes = results.rows('routes').map((route): Row => ({ ...route, count: route.flights ?? null }));
  const withPassengers = hasPassengers(results);
  const leading = results.showing.weight
    ? rankedBy(
        routes.map((route) => ({ ...route, count: route.passengers ?? 0 })),
        'count',
      )
    : routes;
  // BTS has no delays for totals or for flights abroad, so a report on those leaves the section out without a word.
  const expectsDelays =
    DELAYS.some((column) => results.data.columns.has(column)) || !(results.holdsTotals || leavesTheUs(results.places));
  const [breakdown, overTime] = await Promise.all([
    frontOnly ? null : scanDelays(results.data, measure),
    frontOnly ? null : overTimeSection(results, expectsDelays ? [punctualityByMonth(results, measure)] : []),
  ]);
  const front = {
    headline: `The flight network ${during(results.data.period)}`,
    cautions: [
      ...monthCautions(results),
      ...fewDaysCaution(results, breakdown?.days ?? []),
      ...results.notes('summary'),
    ],
    totals: totals(results),
    findings: flightFindings(results, leading, measure, breakdown),
    map: airportMap(results, leading, measure),
  };
  if (!overTime) return { ...front, sections: [] };
  return {
    ...front,
    sections: [
      ...(withPassengers ? [passengersSection(results)] : []),
      ...(expectsDelays ? [delaysSection(results, measure, breakdown)] : []),
      structureSection(results, routes, routeFigures(results, measure), closureFigures(results)),
      overTime,
    ],
  };
}

/** The headline names a month, and a file of a few days must not pass for all of it. */
function fewDaysCaution({ data, inputs, holdsTotals }: PeriodResults, days: Row[]): string[] {
  if (holdsTotals) return [];
  const all = sumOf(data.months, daysIn);
  if (days.length === 0 || days.length >= all || inputs.every(({ partial }) => partial)) return [];
  if (days.length === 1) return [`The files hold one day only: ${dayName(textIn(days[0], 'date'))}.`];
  return [
    `The files have flights on ${days.length} of the ${counted(all, 'day')} of the loaded ${data.months.length === 1 ? 'month' : 'months'}.`,
  ];
}

function totals(results: PeriodResults): Labelled[] {
  const [summary] = results.rows('summary');
  const miles = numberIn(summary, 'distance');
  return [
    ...(hasPassengers(results) ? [{ label: 'passengers', text: roughly(Number(summary?.passengers)) }] : []),
    ...totalsOf(summary, [
      ['flights', 'flights', 'count'],
      ['airports', 'airports', 'count'],
      ['routes', 'routes', 'count'],
      ['loadFactor', 'of seats taken', 'percent'],
      ['onTimeShare', followsBts(results) ? 'on time' : 'of completed flights on time', 'percent'],
      ['cancelledShare', 'cancelled', 'percent'],
    ]),
    ...(miles === null ? [] : [{ label: 'miles', text: roughly(miles) }]),
  ];
}

/** The lateness of a day with fewer flights than this is chance, not a finding. */
const FEWEST_FLIGHTS = 20;

/** The first four that the data supports. */
function flightFindings(
  results: PeriodResults,
  routes: Row[],
  measure: DelayMeasure | null,
  breakdown: DelayBreakdown | null,
): Labelled[] {
  const findings = [
    ...(results.showing.weight
      ? [
          busiestPlace(results, 'degree-passengers', 'passenger'),
          busiestRoute(results, routes, 'passenger'),
          topCountry(results),
        ]
      : [busiestPlace(results), busiestRoute(results, routes)]),
    measure && worstTime(results, measure, breakdown),
    measure && worstHub(results, measure),
    lifeline(results),
    longestRoute(results),
  ];
  return findings.filter((finding) => finding !== null).slice(0, 4);
}

function latenessOf(row: Row | undefined, measure: DelayMeasure): string {
  const value = Number(row?.[measure.lateness]);
  return measure.lateness === 'lateShare' ? percent(value, 0) : `${formatCell(value, 'tenths')} minutes`;
}

function worstTime(results: PeriodResults, measure: DelayMeasure, breakdown: DelayBreakdown | null): Labelled | null {
  const times = breakdown?.days ?? withLateShare(results.rowsIfAsked('delays-month') ?? []);
  // A few stray flights would otherwise make their day the worst.
  const usual = columnTotal(times, 'flights') / times.length;
  const compared = times.filter((time) => Number(time.flights) >= Math.max(usual / 4, FEWEST_FLIGHTS));
  const worst = leader(compared, measure.lateness);
  if (!worst || compared.length < Math.max(2, times.length / 2)) return null;
  const when = breakdown ? `On ${dayName(textIn(worst, 'date'))},` : `In ${monthName(textIn(worst, 'key'))},`;
  const [then, overall] = [latenessOf(worst, measure), latenessOf(withLateShare(results.rows('summary'))[0], measure)];
  const what = measure.lateness === 'lateShare' ? `${then} of flights were not on time` : `the mean delay was ${then}`;
  return { label: breakdown ? 'Worst day' : 'Worst month', text: `${when} ${what}, against ${overall} overall.` };
}

function worstHub(results: PeriodResults, measure: DelayMeasure): Labelled | null {
  const hubs = hubsByLateness(results, measure);
  const [worst, best] = [leader(hubs, measure.lateness), hubs.at(-1)];
  if (!worst || hubs.length < 2) return null;
  const [from, other] = [results.mention(textIn(worst, 'key')), results.mention(textIn(best, 'key'))];
  const [most, least] = [latenessOf(worst, measure), latenessOf(best, measure)];
  return {
    label: 'Least punctual hub',
    text:
      measure.lateness === 'lateShare'
        ? `${most} of flights from ${from} were not on time. From ${other}, ${best?.lateShare === 0 ? 'all were' : `${least} were not`}.`
        : `The mean delay leaving ${from} was ${most}. At ${other} it was ${least}.`,
  };
}

function lifeline(results: PeriodResults): Labelled | null {
  const closure = leader(results.rowsIfAsked('closure') ?? [], 'airportsCutOff');
  if (!closure || results.places.length < 3) return null;
  const cutOff = counted(Number(closure.airportsCutOff), 'other airport');
  return {
    label: 'Weakest point',
    text: `Closing ${results.mention(textIn(closure, 'airport'))} would cut ${cutOff} off from the network.`,
  };
}

function longestRoute(results: PeriodResults): Labelled | null {
  const [route, next] = rankedBy(results.rows('routes'), 'distance');
  if (!route || !next) return null;
  const [from, to] = [results.mention(textIn(route, 'origin')), results.mention(textIn(route, 'destination'))];
  return { label: 'Longest route', text: `${from} to ${to} is ${formatCount(Number(route.distance))} miles.` };
}
