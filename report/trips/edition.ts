import { EVERY_ARTEFACT, findArtefacts } from '../../analysis/trips/artefacts.ts';
import type { Row } from '../../model/query/table.ts';
import type { TripData } from '../../model/trips/scans.ts';
import type { KindReport } from '../kinds.ts';
import { during, roughly } from '../page/format.ts';
import type { Edition, Item, Labelled } from '../page/page.ts';
import { numberIn, rankedBy, textIn } from '../page/table.ts';
import type { Naming, PeriodResults } from '../period-results.ts';
import { busiestPlace, busiestRoute, totalsOf } from '../sections/findings.ts';
import { overTimeSection } from '../sections/over-time.ts';
import { routeRanking } from '../sections/ranking.ts';
import { structureSection } from '../sections/structure.ts';
import { monthCautions } from '../sections/trust.ts';
import { balanceSection, worstImbalance } from './balance.ts';
import { demandSection, peakHour } from './demand.ts';
import { fleetSection, mostRiddenBike } from './fleet.ts';
import { ROUTE_COLUMNS, stationMap } from './station-map.ts';
import { commonestTrip, tripTypesSection } from './trip-types.ts';

const NAMING: Naming = {
  labelOf: (station) => textIn(station, 'name') || `Station ${textIn(station, 'code')}`,
  labelsAreNames: true,
  labelsAreLong: true,
  codesAreWellKnown: false,
  columnWords: { start: 'starting times', seconds: 'durations', bike: 'bike numbers', origin: 'stations' },
};

export const TRIP_REPORT: KindReport = {
  naming: NAMING,
  frontResults: ['demand-hour', 'trip-types', 'balance'],
  totals,
  edition,
};

/** Whether every month's rows are totals for each bike, and only look like trips. */
async function hasOnlyTotals(data: TripData): Promise<boolean> {
  return (await findArtefacts(data, ['totals'])).months.length === data.months.length;
}

async function edition(results: PeriodResults<TripData>, frontOnly = false): Promise<Edition> {
  const { data } = results;
  // From the network, as the archive skips the list of routes where it is very long.
  const routes = rankedBy(
    results.network.routes.map(({ origin, destination, flights, distance }) => ({
      origin,
      destination,
      count: flights,
      distance,
    })),
    'count',
  );
  const artefacts = await findArtefacts(data, EVERY_ARTEFACT);
  const onlyTotals = await hasOnlyTotals(data);
  const findings = [
    busiestPlace(results),
    peakHour(results),
    commonestTrip(results),
    worstImbalance(results),
    busiestRoute(results, routes),
    mostRiddenBike(results),
  ];
  const front = {
    headline: `${onlyTotals ? 'Bike use' : 'Bike trips'} ${during(data.period)}`,
    cautions: [...monthCautions(results), ...(artefacts.notes.length > 0 ? [artefacts.notes.join(' ')] : [])],
    totals: await totals(results),
    findings: findings.filter((finding) => finding !== null).slice(0, 4),
    map: stationMap(results, routes),
  };
  if (frontOnly) return { ...front, sections: [] };
  const ofSingleTrips = results.holdsTotals
    ? []
    : [
        demandSection(results),
        tripTypesSection(results),
        fleetSection(results, onlyTotals),
        ...(routes.length > 0 ? [balanceSection(results)] : []),
      ];
  return {
    ...front,
    sections: [
      ...ofSingleTrips,
      ...(routes.length > 0 ? [structureSection(results, routes, routeFigures(results, routes))] : []),
      await overTimeSection(results, []),
    ],
    dataNotes: results.notes('summary').filter((note) => !artefacts.notes.includes(note)),
  };
}

async function totals(results: PeriodResults<TripData>): Promise<Labelled[]> {
  const onlyTotals = await hasOnlyTotals(results.data);
  const [summary] = results.rows('summary');
  // Without coordinates only round trips have a distance, and theirs is 0.
  const kilometres = numberIn(summary, 'kilometres') ?? 0;
  const mapped = results.places.length > 0;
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

function routeFigures(results: PeriodResults, routes: Row[]): Item[] {
  const { count, distance } = ROUTE_COLUMNS;
  const busiest = (id: string, title: string, subtitle: string, rows: Row[]): Item =>
    rows.length === 0
      ? { title, reason: 'The period has no such trip.' }
      : routeRanking(results, { id, title, subtitle, rows, columns: { count } });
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
      : routeRanking(results, {
          id: 'longest-routes',
          title,
          subtitle: 'Kilometres in a straight line. The way ridden is longer.',
          rows: longest,
          columns: { distance, count },
        }),
  ];
}
