import { daysIn } from '../../model/calendar/month.ts';
import { parsePeriod } from '../../model/calendar/period.ts';
import type { FlightData } from '../../model/flights/scans.ts';
import type { Row } from '../../model/query/table.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { counted, formatCount } from '../../util/words.ts';
import { ArchivedRun, type Naming, type ReportInput } from '../archived-run.ts';
import { dayName, during, formatCell, monthName, percent, roughly } from '../page/format.ts';
import type { Edition, Labelled } from '../page/page.ts';
import { columnTotal, numberIn, rankedBy, textIn } from '../page/table.ts';
import { busiestPlace, busiestRoute, leader, totalsOf } from '../sections/findings.ts';
import { overTimeSection } from '../sections/over-time.ts';
import { structureSection } from '../sections/structure.ts';
import { missingMonthsCaution, partialMonthsCaution, trustSection } from '../sections/trust.ts';
import { type DelayBreakdown, type DelayMeasure, measureOf, scanDelays, withLateShare } from './delay-measure.ts';
import { hubsByLateness } from './delay-places.ts';
import { punctualityByMonth } from './delay-times.ts';
import { delaysSection } from './delays.ts';
import { leavesTheUs } from './ground.ts';
import { airportMap, closureFigures, routeFigures } from './network.ts';
import { hasPassengers, passengersSection, topCountry } from './passengers.ts';

export const NAMING: Naming = {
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

export async function flightEdition(input: ReportInput<FlightData>, frontOnly = false): Promise<Edition> {
  const run = new ArchivedRun(input, NAMING);
  const measure = measureOf(run);
  const routes = run.rows('routes').map((route): Row => ({ ...route, count: route.flights ?? null }));
  const withPassengers = hasPassengers(run);
  const leading = withPassengers
    ? rankedBy(
        routes.map((route) => ({ ...route, count: route.passengers ?? 0 })),
        'count',
      )
    : routes;
  // Nobody expects delays of totals, or of flights abroad, for which BTS has none. Only their absence elsewhere is explained.
  const expectsDelays =
    run.data.columns.has('arrivalDelay') ||
    run.data.columns.has('departureDelay') ||
    !(run.holdsTotals || leavesTheUs(run.places));
  const [breakdown, network, overTime] = await Promise.all([
    frontOnly ? null : scanDelays(input.data, measure),
    run.data.network(),
    frontOnly ? null : overTimeSection(run, expectsDelays ? [punctualityByMonth(run, measure)] : []),
  ]);
  const front = {
    headline: `The flight network ${during(parsePeriod(run.manifest.period))}`,
    cautions: [
      ...missingMonthsCaution(run),
      ...partialMonthsCaution(run),
      ...fewDaysCaution(run, breakdown?.days ?? []),
      ...run.notes('summary'),
    ],
    totals: totals(run),
    findings: flightFindings(run, leading, measure, breakdown),
    map: airportMap(run, leading, measure),
  };
  if (!overTime) return { ...front, sections: [] };
  return {
    ...front,
    sections: [
      ...(withPassengers ? [passengersSection(run)] : []),
      ...(expectsDelays ? [delaysSection(run, network, measure, breakdown)] : []),
      structureSection(run, routes, routeFigures(run, measure), closureFigures(run)),
      overTime,
      trustSection(run),
    ],
  };
}

/** The headline names a month, and a file of a few days must not pass for all of it. */
function fewDaysCaution({ data, manifest, holdsTotals }: ArchivedRun, days: Row[]): string[] {
  if (holdsTotals) return [];
  const all = sumOf(data.months, daysIn);
  if (days.length === 0 || days.length >= all || manifest.inputs.every(({ partial }) => partial)) return [];
  if (days.length === 1) return [`The files hold one day only: ${dayName(textIn(days[0], 'date'))}.`];
  return [
    `The files have flights on ${days.length} of the ${counted(all, 'day')} of the loaded ${data.months.length === 1 ? 'month' : 'months'}.`,
  ];
}

function totals(run: ArchivedRun): Labelled[] {
  const [summary] = run.rows('summary');
  const [cancelled, miles] = [numberIn(summary, 'cancelled'), numberIn(summary, 'distance')];
  const cancelledShare = cancelled === null ? null : cancelled / Number(summary?.flights);
  return [
    ...(hasPassengers(run) ? [{ label: 'passengers', text: roughly(Number(summary?.passengers)) }] : []),
    ...totalsOf({ ...summary, cancelledShare }, [
      ['flights', 'flights', 'count'],
      ['airports', 'airports', 'count'],
      ['routes', 'routes', 'count'],
      ['loadFactor', 'of seats taken', 'percent'],
      ['onTimeShare', 'on time', 'percent'],
      ['cancelledShare', 'cancelled', 'percent'],
    ]),
    ...(miles === null ? [] : [{ label: 'miles', text: roughly(miles) }]),
  ];
}

/** The lateness of a day with fewer flights than this is chance, not a finding. */
const FEWEST_FLIGHTS = 20;

/** The first four that the data supports. */
function flightFindings(
  run: ArchivedRun,
  routes: Row[],
  measure: DelayMeasure | null,
  breakdown: DelayBreakdown | null,
): Labelled[] {
  const findings = [
    ...(hasPassengers(run)
      ? [busiestPlace(run, 'degree-passengers', 'passenger'), busiestRoute(run, routes, 'passenger'), topCountry(run)]
      : [busiestPlace(run), busiestRoute(run, routes)]),
    measure && worstTime(run, measure, breakdown),
    measure && worstHub(run, measure),
    lifeline(run),
    longestRoute(run),
  ];
  return findings.filter((finding) => finding !== null).slice(0, 4);
}

function latenessOf(row: Row | undefined, measure: DelayMeasure): string {
  const value = Number(row?.[measure.lateness]);
  return measure.lateness === 'lateShare' ? percent(value, 0) : `${formatCell(value, 'tenths')} minutes`;
}

function worstTime(run: ArchivedRun, measure: DelayMeasure, breakdown: DelayBreakdown | null): Labelled | null {
  const times = breakdown?.days ?? withLateShare(run.rows('delays-month'));
  // A few stray flights would otherwise make their day the worst.
  const usual = columnTotal(times, 'flights') / times.length;
  const compared = times.filter((time) => Number(time.flights) >= Math.max(usual / 4, FEWEST_FLIGHTS));
  const worst = leader(compared, measure.lateness);
  if (!worst || compared.length < Math.max(2, times.length / 2)) return null;
  const when = breakdown ? `On ${dayName(textIn(worst, 'date'))},` : `In ${monthName(textIn(worst, 'key'))},`;
  const [then, overall] = [latenessOf(worst, measure), latenessOf(withLateShare(run.rows('summary'))[0], measure)];
  const what = measure.lateness === 'lateShare' ? `${then} of flights arrived late` : `the mean delay was ${then}`;
  return { label: breakdown ? 'Worst day' : 'Worst month', text: `${when} ${what}, against ${overall} overall.` };
}

function worstHub(run: ArchivedRun, measure: DelayMeasure): Labelled | null {
  const hubs = hubsByLateness(run, measure);
  const [worst, best] = [leader(hubs, measure.lateness), hubs.at(-1)];
  if (!worst || hubs.length < 2) return null;
  const [from, other] = [run.mention(textIn(worst, 'key')), run.mention(textIn(best, 'key'))];
  const [most, least] = [latenessOf(worst, measure), latenessOf(best, measure)];
  return {
    label: 'Least punctual hub',
    text:
      measure.lateness === 'lateShare'
        ? `${most} of flights from ${from} arrived late. From ${other}, ${best?.lateShare === 0 ? 'none' : least} did.`
        : `The mean delay leaving ${from} was ${most}. At ${other} it was ${least}.`,
  };
}

function lifeline(run: ArchivedRun): Labelled | null {
  const closure = leader(run.rows('closure'), 'airportsCutOff');
  if (!closure || run.places.length < 3) return null;
  const cutOff = counted(Number(closure.airportsCutOff), 'other airport');
  return {
    label: 'Weakest point',
    text: `Closing ${run.mention(textIn(closure, 'airport'))} would cut ${cutOff} off from the network.`,
  };
}

function longestRoute(run: ArchivedRun): Labelled | null {
  const [route, next] = rankedBy(run.rows('routes'), 'distance');
  if (!route || !next) return null;
  const [from, to] = [run.mention(textIn(route, 'origin')), run.mention(textIn(route, 'destination'))];
  return { label: 'Longest route', text: `${from} to ${to} is ${formatCount(Number(route.distance))} miles.` };
}
