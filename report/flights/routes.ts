import type { Row } from '../../model/query/table.ts';
import { counted } from '../../util/words.ts';
import type { Item } from '../page/page.ts';
import { groupedBy, rankedBy, textIn } from '../page/table.ts';
import { routeRanking } from '../sections/ranking.ts';
import type { ArchivedRun } from '../archived-run.ts';
import { DELAY_COLUMNS, type DelayMeasure } from './delay-measure.ts';

const FLIGHTS = { flights: DELAY_COLUMNS.flights };
const MILES = { distance: ['Miles', 'count'] } as const;

export function routeFigures(run: ArchivedRun, measure: DelayMeasure | null): Item[] {
  const routes = run.rows('routes');
  const busiest = routeRanking(run, {
    id: 'busiest-routes',
    title: 'The busiest routes',
    subtitle: 'Flights in one direction',
    rows: routes,
    columns: { ...FLIGHTS, ...MILES },
    series: [{ key: 'flights', tone: 'cool' }],
  });
  return [busiest, longest(run), ...(measure ? [mostDelayed(run, routes, measure)] : [])];
}

function longest(run: ArchivedRun): Item {
  const title = 'The longest routes';
  const rows = rankedBy(run.rows('routes'), 'distance');
  if (rows.length === 0) return { title, reason: 'The files have no distances, and the airports no coordinates.' };
  const derived = rows.some((row) => row.distanceDerived);
  return routeRanking(run, {
    id: 'longest-routes',
    title,
    subtitle: 'Miles in one leg. Each pair of airports is listed once.',
    note: derived ? 'Where the files have no distance, it is the great circle between the airports.' : undefined,
    rows: oneDirection(rows),
    columns: { ...MILES, ...FLIGHTS, ...(derived && { distanceDerived: ['From coordinates', 'text'] }) },
    series: [{ key: 'distance', tone: 'cool' }],
  });
}

/** The way back is as long as the way there. */
function oneDirection(routes: Row[]): Row[] {
  const pairs = groupedBy(routes, (route) => [textIn(route, 'origin'), textIn(route, 'destination')].sort().join('\0'));
  return [...pairs.values()].flatMap((directions) => directions.slice(0, 1));
}

/** One bad flight would put a rare route first, so only the busier half of the routes compete. */
function mostDelayed(run: ArchivedRun, routes: Row[], measure: DelayMeasure): Item {
  const title = 'The most delayed routes';
  const least = Number(routes[Math.floor((routes.length - 1) / 2)]?.flights);
  const rows = rankedBy(
    routes.filter((route) => Number(route.flights) >= least && Number(route[measure.mean]) > 0),
    measure.mean,
  );
  if (rows.length === 0) return { title, reason: 'No busy route ran late on average.' };
  return routeRanking(run, {
    id: 'delayed-routes',
    title,
    subtitle: measure.meanWords,
    note: least > 1 ? `Among routes with at least ${counted(least, 'flight')}.` : undefined,
    rows,
    columns: { [measure.mean]: DELAY_COLUMNS[measure.mean], ...FLIGHTS },
    series: [{ key: measure.mean, tone: 'warm' }],
  });
}
