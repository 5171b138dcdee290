import { daysIn } from '../../model/calendar/month.ts';
import { parsePeriod } from '../../model/calendar/period.ts';
import type { FlightData } from '../../model/flights/scans.ts';
import type { Row } from '../../model/query/table.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { counted } from '../../util/words.ts';
import { ArchivedRun, type ReportInput } from '../archived-run.ts';
import type { Naming } from '../naming.ts';
import { dayName, during, roughly } from '../page/format.ts';
import type { Edition, Labelled } from '../page/page.ts';
import { numberIn, rankedBy, textIn } from '../page/table.ts';
import { totalsOf } from '../sections/findings.ts';
import { overTimeSection } from '../sections/over-time.ts';
import { structureSection } from '../sections/structure.ts';
import { missingMonthsCaution, partialMonthsCaution, trustSection } from '../sections/trust.ts';
import { airportMap } from './airport-map.ts';
import { closureFigures } from './closures.ts';
import { scanDelays } from './delay-breakdown.ts';
import { measureOf } from './delay-measure.ts';
import { punctualityByMonth } from './delay-times.ts';
import { delaysSection } from './delays.ts';
import { flightFindings } from './findings.ts';
import { leavesTheUs } from './ground.ts';
import { hasPassengers, passengersSection } from './passengers.ts';
import { routeFigures } from './routes.ts';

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
