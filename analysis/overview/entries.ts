import { parsePeriod } from '../../model/calendar/period.ts';
import { KIND_NAMES } from '../../model/kinds.ts';
import { type Analysis, type AnalysisModule, MOST_ARCHIVED_ROWS } from '../../model/query/analysis.ts';
import { key, measure, orNull, share } from '../../model/query/columns.ts';
import { KIND_ANALYSES } from '../kinds.ts';
import { EDGE_FIELDS, ROUTE_MEASURES } from '../languages/where/fields.ts';
import { filterParser, parseRouteFilter, WHERE_ON_ROUTES, whereParameter } from '../languages/where/filters.ts';
import { narrowable } from '../running/narrowing.ts';
import { orderable } from '../running/ordering.ts';
import { choice, integer, text } from '../running/parameters.ts';

export const SUMMARY = {
  name: 'summary',
  description: 'The size of the period, in one row',
  worksWithoutRoutes: true,
  example: 'summary --period 2024-01',
  parameters: [whereParameter('keep the flights or trips that meet a condition, such as taxiOut > 30')],
  columns: (_, kind) => KIND_ANALYSES[kind].summary.columns,
  check: filterParser(EDGE_FIELDS),
  archive: { summary: {} },
  load: (kind): Promise<AnalysisModule> => KIND_ANALYSES[kind].summary.load(),
} as const satisfies Analysis;

const ROUTE_ORDERS = new Set(KIND_NAMES.flatMap((kind) => KIND_ANALYSES[kind].routeOrders));

const OCCASIONAL_MEASURES = Object.keys(ROUTE_MEASURES).filter((name) => ROUTE_MEASURES[name]?.isOccasional);

/** What a period holds. */
export const OVERVIEWS = [
  orderable({
    name: 'routes',
    description: 'The busiest, longest or most delayed routes',
    example: `routes --sort distance --where "origin = 'DTW'"`,
    parameters: [
      choice('sort', 'what puts a route first', [...KIND_NAMES, 'distance', ...ROUTE_ORDERS, ...OCCASIONAL_MEASURES]),
      WHERE_ON_ROUTES,
    ],
    columns: (_, kind) => KIND_ANALYSES[kind].routeColumns,
    archive: (kind) => ({
      routes: {},
      ...Object.fromEntries(
        ['distance', ...KIND_ANALYSES[kind].routeOrders].map((sort) => [`routes-${sort}`, { sort }]),
      ),
    }),
    // The archive holds the whole listing in memory, as CSV and as JSON.
    tooCostly: ({ routes }) => routes > MOST_ARCHIVED_ROWS,
    check: parseRouteFilter,
    load: () => import('./routes.ts'),
  } as const satisfies Analysis),
  narrowable({
    name: 'changes',
    description: 'Airports and routes that came and went since another period, and movers in rank',
    example: 'changes --period 2024-06 --against 2024-01',
    parameters: [text('against', 'PERIOD', 'the period to compare with; without it, the equally long one just before')],
    columns: {
      kind: key('text', 'Change'),
      subject: key('text', 'Subject'),
      before: measure('integer', 'Before'),
      after: measure('integer', 'After'),
    },
    archive: { changes: {} },
    // Most routes of a large network of stations come and go from month to month.
    tooCostly: ({ routes }) => routes > MOST_ARCHIVED_ROWS,
    check({ against }) {
      if (against !== undefined) parsePeriod(String(against));
    },
    load: () => import('./changes.ts'),
  } as const satisfies Analysis),
  {
    name: 'quality',
    description: 'The missing and unreadable values of each column',
    worksWithoutRoutes: true,
    example: 'quality --period 2024-01',
    parameters: [],
    columns: {
      column: key('text', 'Column'),
      missing: measure('integer', 'Missing'),
      bad: measure('integer', 'Unreadable'),
      knownShare: orNull(share('Known')),
      inFile: measure('boolean', 'In the files'),
    },
    archive: { quality: {} },
    load: () => import('./quality.ts'),
  },
  {
    name: 'trend',
    description: 'Any other analysis, month by month, in one table',
    worksWithoutRoutes: true,
    example: 'trend --of pagerank --by routes --top 5',
    parameters: [
      text('of', 'NAME', 'the analysis; give its own flags beside this one', { required: true }),
      integer('top', 'N', 'only the first rows of each month', { min: 1 }),
    ],
    // The columns of the other analysis follow.
    columns: { month: key('month', 'Month') },
    wraps: 'of',
    archive: {},
    load: () => import('./trend.ts'),
  },
] as const satisfies readonly Analysis[];
