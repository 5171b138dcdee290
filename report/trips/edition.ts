import { EVERY_ARTEFACT, findArtefacts } from '../../analysis/trips/artefacts.ts';
import { KINDS } from '../../model/kinds.ts';
import { parsePeriod } from '../../model/calendar/period.ts';
import type { Row } from '../../model/query/table.ts';
import { during, roughly } from '../page/format.ts';
import type { Edition, Item, Labelled } from '../page/page.ts';
import { numberIn, rankedBy, textIn } from '../page/table.ts';
import { busiestPlace, busiestRoute, totalsOf } from '../sections/findings.ts';
import { overTimeSection } from '../sections/over-time.ts';
import { routeRanking } from '../sections/ranking.ts';
import { structureSection } from '../sections/structure.ts';
import { missingMonthsCaution, trustSection } from '../sections/trust.ts';
import { Source, type ReportInput } from '../source.ts';
import { balanceSection, worstImbalance } from './balance.ts';
import { demandSection, peakHour } from './demand.ts';
import { fleetSection, mostRiddenBike } from './fleet.ts';
import { ROUTE_COLUMNS, stationMap } from './station-map.ts';
import { commonestTrip, tripTypesSection } from './trip-types.ts';

export async function tripEdition(input: ReportInput): Promise<Edition> {
  const stations = (input.results.get('stations') ?? []).map((station) => ({
    ...station,
    label: textIn(station, 'name') || `Station ${textIn(station, 'code')}`,
  }));
  const source = new Source(input, KINDS.trips, stations);
  const { data } = source;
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
    busiestPlace(source),
    peakHour(source),
    commonestTrip(source),
    worstImbalance(source),
    busiestRoute(source, routes),
    mostRiddenBike(source),
  ];
  const ofStations =
    routes.length > 0 ? [balanceSection(source), structureSection(source, routes, routeFigures(source, routes))] : [];
  return {
    headline: `${onlyTotals ? 'Bike use' : 'Bike trips'} ${during(parsePeriod(source.manifest.period))}`,
    cautions: [...missingMonthsCaution(source), ...(artefacts.notes.length > 0 ? [artefacts.notes.join(' ')] : [])],
    totals: totals(source, onlyTotals),
    findings: findings.filter((finding) => finding !== null).slice(0, 4),
    map: stationMap(source, routes),
    sections: [
      demandSection(source),
      tripTypesSection(source),
      fleetSection(source, onlyTotals),
      ...ofStations,
      await overTimeSection(source, []),
      trustSection(
        source,
        source.notes('summary').filter((note) => !artefacts.notes.includes(note)),
      ),
    ],
  };
}

function totals(source: Source, onlyTotals: boolean): Labelled[] {
  const [summary] = source.rows('summary');
  // Without coordinates only round trips have a distance, and theirs is 0.
  const kilometres = numberIn(summary, 'kilometres') ?? 0;
  const mapped = source.places.length > 0;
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

function routeFigures(source: Source, routes: Row[]): Item[] {
  const { count, distance } = ROUTE_COLUMNS;
  const busiest = (id: string, title: string, subtitle: string, rows: Row[]): Item =>
    rows.length === 0
      ? { title, reason: 'The period has no such trip.' }
      : routeRanking(source, {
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
      : routeRanking(source, {
          id: 'longest-routes',
          title,
          subtitle: 'Kilometres in a straight line. The way ridden is longer.',
          rows: longest,
          columns: { distance, count },
          series: [{ key: 'distance', tone: 'cool' }],
        }),
  ];
}
