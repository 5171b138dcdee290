import { parsePeriod } from '../../model/calendar/period.ts';
import { MOST_ARCHIVED_ROWS, type Analysis } from '../running/analysis.ts';
import { parseRouteFilter, WHERE_ON_ROUTES } from '../languages/where/filters.ts';

/** What a period holds. */
export const OVERVIEWS: readonly Analysis[] = [
  {
    name: 'summary',
    description: 'The size of the period, in one row',
    kinds: ['flights', 'trips'],
    worksWithoutStations: true,
    example: 'summary --period 2024-01',
    parameters: [],
    archive: { summary: {} },
    load: () => import('./summary.ts'),
  },
  {
    name: 'airports',
    description: 'The airports with a flight, busiest first',
    kinds: ['flights'],
    example: 'airports --carrier HA',
    parameters: [],
    archive: { airports: {} },
    load: () => import('./places.ts'),
  },
  {
    name: 'stations',
    description: 'The stations with a trip, busiest first',
    kinds: ['trips'],
    example: 'stations --dataset ecobici',
    parameters: [],
    archive: { stations: {} },
    load: () => import('./places.ts'),
  },
  {
    name: 'routes',
    description: 'The busiest, longest or most delayed routes',
    kinds: ['flights', 'trips'],
    example: `routes --sort distance --where "origin = 'DTW'"`,
    parameters: [
      {
        name: 'sort',
        description: 'what puts a route first',
        type: 'text',
        choices: ['flights', 'trips', 'distance', 'delay'],
        default: 'flights',
      },
      WHERE_ON_ROUTES,
    ],
    archive: { routes: {}, 'routes-distance': { sort: 'distance' }, 'routes-delay': { sort: 'delay' } },
    tripArchive: { routes: {}, 'routes-distance': { sort: 'distance' } },
    // The archive holds the whole listing in memory, as CSV and as JSON.
    tooCostly: ({ routes }) => routes > MOST_ARCHIVED_ROWS,
    check: parseRouteFilter,
    load: () => import('./routes.ts'),
  },
  {
    name: 'changes',
    description: 'Airports and routes that came and went since another period, and movers in rank',
    kinds: ['flights', 'trips'],
    example: 'changes --period 2024-06 --against 2024-01',
    parameters: [
      {
        name: 'against',
        description: 'the period to compare with; without it, the equally long one just before',
        type: 'text',
        placeholder: 'PERIOD',
      },
    ],
    archive: { changes: {} },
    // Most routes of a large network of stations come and go from month to month.
    tooCostly: ({ routes }) => routes > MOST_ARCHIVED_ROWS,
    check({ against }) {
      if (against !== undefined) parsePeriod(String(against));
    },
    load: () => import('./changes.ts'),
  },
  {
    name: 'quality',
    description: 'The missing and unreadable values of each column',
    kinds: ['flights', 'trips'],
    worksWithoutStations: true,
    example: 'quality --period 2024-01',
    parameters: [],
    archive: { quality: {} },
    load: () => import('./quality.ts'),
  },
];
