import type { Row } from '../../model/query/table.ts';
import { counted } from '../../util/words.ts';
import type { Figure, Item } from '../page/page.ts';
import { groupedBy, rankedBy, tableOf, textIn } from '../page/table.ts';
import type { PeriodResults } from '../period-results.ts';
import { byCode, networkMap } from '../sections/network-map.ts';
import { routeRanking, scorers } from '../sections/ranking.ts';
import { airportDelays, DELAY_COLUMNS, type DelayMeasure } from './delay-measure.ts';
import { groundOf, leavesTheUs } from './ground.ts';
import { LOAD_FACTOR } from './passengers.ts';

/** `routes` are busiest first by their `count`, which is their weight. */
export function airportMap(results: PeriodResults, routes: Row[], measure: DelayMeasure | null): Figure {
  const { meanDepartureDelay, meanArrivalDelay, cancelledShare } = DELAY_COLUMNS;
  const columns = {
    onTimeShare: ['On time', 'percent'],
    meanDepartureDelay,
    meanArrivalDelay,
    cancelledShare,
    loadFactor: LOAD_FACTOR,
  } as const;
  const mean = measure?.mean ?? 'meanArrivalDelay';
  const byPassengers = results.showing.weight !== undefined;
  return networkMap(results, {
    title: 'Airports and the routes between them',
    ground: groundOf(results.places),
    details: byCode(airportDelays(results), 'key'),
    columns: { ...(leavesTheUs(results.places) && { country: ['Country', 'text'] }), ...columns },
    facts: Object.keys(columns).map((key) => ({ key, ranked: false })),
    colour: measure
      ? { label: 'Delay', key: mean, ramp: 'warm' }
      : { label: 'Load factor', key: 'loadFactor', ramp: 'cool' },
    notes: measure ? ['An airport’s delays are those of the flights that left it.'] : [],
    routes: tableOf(
      routes,
      {
        origin: ['From', 'text'],
        destination: ['To', 'text'],
        count: [byPassengers ? 'Passengers' : 'Flights', 'count'],
        ...(byPassengers && { flights: ['Flights', 'count'], loadFactor: LOAD_FACTOR }),
        distance: ['Miles', 'count'],
        ...(measure && { [mean]: DELAY_COLUMNS[mean] }),
      },
      Infinity,
    ),
  });
}

const FLIGHTS = { flights: DELAY_COLUMNS.flights };
const MILES = { distance: ['Miles', 'count'] } as const;

export function routeFigures(results: PeriodResults, measure: DelayMeasure | null): Item[] {
  const routes = results.rows('routes');
  const busiest = routeRanking(results, {
    id: 'busiest-routes',
    title: 'The busiest routes',
    subtitle: 'Flights in one direction',
    rows: routes,
    columns: { ...FLIGHTS, ...MILES },
  });
  return [busiest, longest(results), ...(measure ? [mostDelayed(results, routes, measure)] : [])];
}

function longest(results: PeriodResults): Item {
  const title = 'The longest routes';
  const rows = rankedBy(results.rows('routes'), 'distance');
  if (rows.length === 0) return { title, reason: 'The files have no distances, and the airports no coordinates.' };
  const derived = rows.some((row) => row.distanceDerived);
  return routeRanking(results, {
    id: 'longest-routes',
    title,
    subtitle: 'Miles in one leg. Each pair of airports is listed once.',
    note: derived ? 'Where the files have no distance, it is the great circle between the airports.' : undefined,
    rows: oneDirection(rows),
    columns: { ...MILES, ...FLIGHTS, ...(derived && { distanceDerived: ['From coordinates', 'text'] }) },
  });
}

/** Keeps one direction of each pair of airports, since both are equally long. */
function oneDirection(routes: Row[]): Row[] {
  const pairs = groupedBy(routes, (route) => [textIn(route, 'origin'), textIn(route, 'destination')].sort().join('\0'));
  return [...pairs.values()].flatMap((directions) => directions.slice(0, 1));
}

/** One bad flight would put a rare route first, so only the busier half of the routes compete. */
function mostDelayed(results: PeriodResults, routes: Row[], measure: DelayMeasure): Item {
  const title = 'The most delayed routes';
  const least = Number(routes[Math.floor((routes.length - 1) / 2)]?.flights);
  const rows = rankedBy(
    routes.filter((route) => Number(route.flights) >= least && Number(route[measure.mean]) > 0),
    measure.mean,
  );
  if (rows.length === 0) return { title, reason: 'No busy route ran late on average.' };
  return routeRanking(results, {
    id: 'delayed-routes',
    title,
    subtitle: measure.meanWords,
    note: least > 1 ? `Among routes with at least ${counted(least, 'flight')}.` : undefined,
    rows,
    columns: { [measure.mean]: DELAY_COLUMNS[measure.mean], ...FLIGHTS },
    tone: 'warm',
  });
}

export function closureFigures(results: PeriodResults): Item[] {
  const flightsLost = ['Flights lost', 'count'] as const;
  const airportsCutOff = ['Airports cut off', 'count'] as const;
  const pairsLonger = ['Pairs further apart', 'count'] as const;
  return [
    scorers(results, 'closure', 'No single closure makes another journey longer.', {
      id: 'closures',
      title: 'The costliest closures',
      subtitle: 'Pairs of airports that would need more stops without it',
      note: 'The table also has the flights lost.',
      columns: { pairsLonger, flightsLost, airportsCutOff },
      codeKey: 'airport',
    }),
    scorers(results, 'closure', 'No single closure cuts another airport off.', {
      id: 'lifelines',
      title: 'The lifelines',
      subtitle: 'Other airports cut off if it were closed',
      columns: { airportsCutOff, flightsLost, pairsLonger },
      codeKey: 'airport',
    }),
  ];
}
