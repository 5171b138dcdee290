import type { Row } from '../../model/query/table.ts';
import type { Item } from '../page/page.ts';
import { rankedBy } from '../page/table.ts';
import { routeRanking } from '../sections/ranking.ts';
import type { ArchivedRun } from '../archived-run.ts';
import { ROUTE_COLUMNS } from './station-map.ts';

export function routeFigures(run: ArchivedRun, routes: Row[]): Item[] {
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
