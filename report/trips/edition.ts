import { EVERY_ARTEFACT, findArtefacts } from '../../analysis/trips/artefacts.ts';
import { parsePeriod } from '../../model/calendar/period.ts';
import type { Row } from '../../model/query/table.ts';
import type { TripData } from '../../model/trips/scans.ts';
import { ArchivedRun, type Naming, type ReportInput } from '../archived-run.ts';
import { during, roughly } from '../page/format.ts';
import type { Edition, Item, Labelled } from '../page/page.ts';
import { numberIn, rankedBy, textIn } from '../page/table.ts';
import { busiestPlace, busiestRoute, totalsOf } from '../sections/findings.ts';
import { overTimeSection } from '../sections/over-time.ts';
import { routeRanking } from '../sections/ranking.ts';
import { structureSection } from '../sections/structure.ts';
import { missingMonthsCaution, partialMonthsCaution, trustSection } from '../sections/trust.ts';
import { balanceSection, worstImbalance } from './balance.ts';
import { demandSection, peakHour } from './demand.ts';
import { fleetSection, mostRiddenBike } from './fleet.ts';
import { ROUTE_COLUMNS, stationMap } from './station-map.ts';
import { commonestTrip, tripTypesSection } from './trip-types.ts';

export const NAMING: Naming = {
  labelOf: (station) => textIn(station, 'name') || `Station ${textIn(station, 'code')}`,
  labelsAreNames: true,
  labelsAreLong: true,
  codesAreWellKnown: false,
  columnWords: { start: 'starting times', seconds: 'durations', bike: 'bike numbers', origin: 'stations' },
};

export async function tripEdition(input: ReportInput<TripData>, frontOnly = false): Promise<Edition> {
  const run = new ArchivedRun(input, NAMING);
  const { data } = input;
  // From the network, as the archive skips the list of routes where it is very long.
  const routes = rankedBy(
    (await data.network()).routes.map(({ origin, destination, flights, distance }) => ({
      origin,
      destination,
      count: flights,
      distance,
    })),
    'count',
  );
  const artefacts = await findArtefacts(data, EVERY_ARTEFACT);
  const onlyTotals = (await findArtefacts(data, ['totals'])).months.length === data.months.length;
  const findings = [
    busiestPlace(run),
    peakHour(run),
    commonestTrip(run),
    worstImbalance(run),
    busiestRoute(run, routes),
    mostRiddenBike(run),
  ];
  const front = {
    headline: `${onlyTotals ? 'Bike use' : 'Bike trips'} ${during(parsePeriod(run.manifest.period))}`,
    cautions: [
      ...missingMonthsCaution(run),
      ...partialMonthsCaution(run),
      ...(artefacts.notes.length > 0 ? [artefacts.notes.join(' ')] : []),
    ],
    totals: totals(run, onlyTotals),
    findings: findings.filter((finding) => finding !== null).slice(0, 4),
    map: stationMap(run, routes),
  };
  if (frontOnly) return { ...front, sections: [] };
  const ofSingleTrips = run.holdsTotals
    ? []
    : [
        demandSection(run),
        tripTypesSection(run),
        fleetSection(run, onlyTotals),
        ...(routes.length > 0 ? [balanceSection(run)] : []),
      ];
  return {
    ...front,
    sections: [
      ...ofSingleTrips,
      ...(routes.length > 0 ? [structureSection(run, routes, routeFigures(run, routes))] : []),
      await overTimeSection(run, []),
      trustSection(
        run,
        run.notes('summary').filter((note) => !artefacts.notes.includes(note)),
      ),
    ],
  };
}

function totals(run: ArchivedRun, onlyTotals: boolean): Labelled[] {
  const [summary] = run.rows('summary');
  // Without coordinates only round trips have a distance, and theirs is 0.
  const kilometres = numberIn(summary, 'kilometres') ?? 0;
  const mapped = run.places.length > 0;
  return [
    ...totalsOf(mapped ? summary : { ...summary, stations: null, routes: null }, [
      ['trips', onlyTotals ? 'rows' : 'trips', 'count'],
      ['stations', 'stations', 'count'],
      ['routes', 'routes', 'count'],
      ['bikes', 'bikes', 'count'],
      ['meanMinutes', 'mean trip', 'minutes'],
    ]),
    ...(kilometres > 0 ? [{ label: mapped ? 'km in straight lines' : 'km reported', text: roughly(kilometres) }] : []),
  ];
}

function routeFigures(run: ArchivedRun, routes: Row[]): Item[] {
  const { count, distance } = ROUTE_COLUMNS;
  const busiest = (id: string, title: string, subtitle: string, rows: Row[]): Item =>
    rows.length === 0
      ? { title, reason: 'The period has no such trip.' }
      : routeRanking(run, {
          id,
          title,
          subtitle,
          rows,
          columns: { count },
          series: [{ key: 'count', tone: 'cool' }],
        });
  const isRound = (route: Row): boolean => route.origin === route.destination;
  const longest = rankedBy(routes, 'distance').filter((route) => Number(route.distance) > 0);
  const title = 'The longest routes';
  return [
    busiest(
      'busiest-routes',
      'The busiest routes',
      'Trips from one station to another',
      routes.filter((route) => !isRound(route)),
    ),
    busiest('round-trips', 'The busiest round trips', 'Trips that ended where they began', routes.filter(isRound)),
    longest.length === 0
      ? { title, reason: 'No route joins two stations with known coordinates.' }
      : routeRanking(run, {
          id: 'longest-routes',
          title,
          subtitle: 'Kilometres in a straight line. The way ridden is longer.',
          rows: longest,
          columns: { distance, count },
          series: [{ key: 'distance', tone: 'cool' }],
        }),
  ];
}
