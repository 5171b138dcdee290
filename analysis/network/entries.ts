import { UsageError } from '../../model/errors.ts';
import { KIND_NAMES, KINDS } from '../../model/kinds.ts';
import { COUNT_COLUMN, ON_BOARD } from '../../model/network/network.ts';
import {
  type Analysis,
  MOST_ARCHIVED_ROWS,
  MOST_ROUTES_GROUPED,
  type NetworkSize,
} from '../../model/query/analysis.ts';
import { key, measure, orNull, type ResultColumns, share } from '../../model/query/columns.ts';
import { EDGES, parseMotif } from '../languages/motif/parse-motif.ts';
import { parseRouteFilter, WHERE_ON_ROUTES } from '../languages/where/filters.ts';
import { CODE, ENDS, NAME, NAME_AND_CITY } from '../rows/columns.ts';
import { choice, decimal, integer, text } from '../running/parameters.ts';

const BY_WEIGHT = choice(
  'by',
  'weigh a route by its flights or trips, its passengers or its seats, or count each route once',
  [...KIND_NAMES, 'routes', ...ON_BOARD],
);

const TRIANGLE_CORNERS = { a: key('stop', 'First'), b: key('stop', 'Second'), c: key('stop', 'Third') };
const TRIANGLE_COUNTS = {
  ...CODE,
  triangles: measure('integer', 'Triangles'),
  clustering: share('Clustering'),
  ...NAME_AND_CITY,
};

/** Betweenness searches all routes once from each place, so its cost is their product. */
const isLargeForBetweenness = ({ nodes, routes }: NetworkSize): boolean => nodes * routes > 1e8;

/** Counting hops searches from 32 places at once, so it can take a far larger network. */
const isLargeForHops = ({ nodes, routes }: NetworkSize): boolean => nodes * routes > 1e10;

/** The analyses of the network's shape, which suit every kind. */
export const NETWORK_ANALYSES = [
  {
    name: 'degree',
    description: 'Flights or routes into and out of each airport',
    example: 'degree --by routes',
    parameters: [BY_WEIGHT],
    columns: {
      ...CODE,
      in: measure('integer', 'In'),
      out: measure('integer', 'Out'),
      total: measure('integer', 'In and out'),
      ratio: orNull(measure('number', 'In for each out')),
      centrality: measure('number', 'Centrality'),
      ...NAME_AND_CITY,
    },
    archive: { degree: {}, 'degree-routes': { by: 'routes' }, 'degree-passengers': { by: 'passengers' } },
    load: () => import('./degree.ts'),
  },
  {
    name: 'pagerank',
    description: 'The importance of each airport, as Spark GraphX computes it',
    example: 'pagerank --by routes --tolerance 0.001',
    parameters: [
      BY_WEIGHT,
      integer('rounds', 'N', 'stop after this many rounds (10 unless --tolerance is given)', { min: 1, max: 10_000 }),
      decimal('tolerance', 'T', 'stop when no rank grows by more than this', { min: 1e-15 }),
      text('from', 'CODE', 'rank as seen from this airport'),
      // The rounds needed to reach a tolerance grow without bound as the chance nears 0.
      decimal('reset', 'P', 'the chance of starting afresh at each step', { default: 0.15, min: 0.001, max: 1 }),
    ],
    columns: { ...CODE, pagerank: measure('number', 'PageRank'), ...NAME_AND_CITY },
    archive: { pagerank: {}, 'pagerank-routes': { by: 'routes' }, 'pagerank-passengers': { by: 'passengers' } },
    check({ rounds, tolerance }) {
      if (rounds !== undefined && tolerance !== undefined) {
        throw new UsageError('--rounds and --tolerance are two ways to stop. Give one of them.');
      }
    },
    load: () => import('./pagerank.ts'),
  },
  {
    name: 'triangles',
    description: 'Sets of three airports that are all joined, whatever the direction',
    example: 'triangles --list --limit 10',
    parameters: [{ name: 'list', description: 'list each triangle once', type: 'switch' }],
    columns: ({ list }) => (list ? TRIANGLE_CORNERS : TRIANGLE_COUNTS),
    archive: { triangles: {} },
    load: () => import('./triangles.ts'),
  },
  {
    name: 'components',
    description: 'The parts of the network that are joined within themselves',
    example: 'components --strong',
    parameters: [{ name: 'strong', description: 'require a way there and back along the routes', type: 'switch' }],
    columns: { ...CODE, component: key('group', 'Component'), size: measure('integer', 'Size'), ...NAME_AND_CITY },
    archive: { components: {}, 'components-strong': { strong: true } },
    load: () => import('./components.ts'),
  },
  {
    name: 'hops',
    description: 'The fewest flights from each airport to each landmark',
    example: 'hops --to SFO,ATL',
    parameters: [text('to', 'A,B', 'the landmarks', { required: true })],
    columns: { ...CODE, landmark: key('text', 'Landmark'), hops: measure('integer', 'Hops'), ...NAME_AND_CITY },
    archive: {},
    load: () => import('./hops.ts'),
  },
  {
    name: 'paths',
    description: 'The paths between two airports with the fewest hops, or the shortest by distance',
    example: 'paths --from SFO --to BTV',
    parameters: [
      text('from', 'CODE', 'the first airport', { required: true }),
      text('to', 'CODE', 'the last airport', { required: true }),
      integer('maxHops', 'N', 'the most hops to allow', { default: 10, min: 0 }),
      integer('shortest', 'K', 'give this many paths, the shortest by distance and not by hops', { min: 1, max: 1000 }),
      WHERE_ON_ROUTES,
    ],
    columns: {
      path: key('path', 'Path'),
      hops: measure('integer', 'Hops'),
      distance: orNull(measure('number', 'Distance')),
    },
    archive: {},
    check: parseRouteFilter,
    load: () => import('./paths.ts'),
  },
  {
    name: 'motif',
    description: "Every match of a pattern, written in GraphFrames' language",
    example: `motif '(a)-[ab]->(b); (b)-[bc]->(c); !(a)-[]->(c)' --distinct --where "a.code = 'LGA'"`,
    parameters: [
      text('pattern', 'PATTERN', 'terms such as (a)-[ab]->(b), joined by ";"; "!" before one means no such edge', {
        positional: true,
        required: true,
      }),
      text(
        'where',
        'CONDITION',
        "keep the matches that meet a condition, such as a.code = 'LGA' and ab.distance > 500",
      ),
      choice('on', 'what an edge is', EDGES),
      { name: 'distinct', description: 'different names must be different airports', type: 'switch' },
      { name: 'count', description: 'count the matches without listing them', type: 'switch' },
    ],
    // The other columns are named by the pattern.
    columns: ({ count }): ResultColumns => (count ? { count: measure('integer', 'Matches') } : {}),
    archive: { 'one-way-routes': { pattern: '(origin)-[]->(destination); !(destination)-[]->(origin)' } },
    // Most routes of a large network of stations are one-way, so the listing is about as long as that of all routes.
    tooCostly: ({ routes }) => routes > MOST_ARCHIVED_ROWS,
    check: parseMotif,
    load: () => import('./motif.ts'),
  },
  {
    name: 'indirect',
    description: 'Pairs of airports that are one stop apart and have no direct route',
    example: 'indirect --from SFO',
    parameters: [text('from', 'CODE', 'only pairs that start here')],
    columns: { ...ENDS, via: measure('integer', 'Places to change at') },
    archive: {},
    load: () => import('./indirect.ts'),
  },
  {
    name: 'betweenness',
    description: 'The share of shortest paths that pass through each airport',
    example: 'betweenness --limit 10',
    parameters: [],
    columns: { ...CODE, betweenness: share('Betweenness'), ...NAME_AND_CITY },
    archive: { betweenness: {} },
    tooCostly: isLargeForBetweenness,
    load: () => import('./betweenness.ts'),
  },
  {
    name: 'cores',
    description: 'How deep in the densely joined middle of the network each airport lies (k-core number)',
    example: 'cores --carrier WN',
    parameters: [],
    columns: { ...CODE, core: measure('integer', 'Core number'), ...NAME_AND_CITY },
    archive: { cores: {} },
    load: () => import('./cores.ts'),
  },
  {
    name: 'communities',
    description: 'Groups of airports that fly mostly among themselves',
    example: 'communities --method labels',
    parameters: [choice('method', 'Louvain, or label propagation', ['louvain', 'labels'])],
    columns: { ...CODE, community: key('group', 'Community'), size: measure('integer', 'Size'), ...NAME_AND_CITY },
    archive: { communities: {}, 'communities-labels': { method: 'labels' } },
    tooCostly: ({ routes }) => routes > MOST_ROUTES_GROUPED,
    load: () => import('./communities.ts'),
  },
  {
    name: 'closure',
    description: 'What closing an airport costs the network',
    example: 'closure --airport ORD,MDW',
    parameters: [text('airport', 'A,B', 'close these together; without it, each airport in turn')],
    columns: (_, kind) => ({
      airport: key('place', 'Closed'),
      flightsLost: measure('integer', `Lost ${KINDS[kind].edge}s`),
      airportsCutOff: measure('integer', `Cut-off ${KINDS[kind].node}s`),
      pairsLonger: measure('integer', 'Pairs further apart'),
      pairsCutOff: measure('integer', 'Pairs cut off'),
      ...NAME,
    }),
    archive: { closure: {} },
    // Closing one place takes several searches of all routes.
    tooCostly: ({ nodes, routes }) => nodes * routes > 3e7,
    load: () => import('./closure.ts'),
  },
  {
    name: 'structure',
    description: 'The shape of the whole network in one row: density, clustering, mean hops and more',
    example: 'structure --carrier WN',
    parameters: [],
    columns: {
      density: share('Density'),
      reciprocity: orNull(share('Reciprocity')),
      transitivity: share('Transitivity'),
      meanClustering: share('Mean clustering'),
      assortativity: orNull(measure('number', 'Assortativity')),
      meanHops: orNull(measure('number', 'Mean hops')),
      diameter: orNull(measure('integer', 'Diameter')),
    },
    archive: { structure: {} },
    tooCostly: isLargeForHops,
    load: () => import('./structure.ts'),
  },
  {
    name: 'closeness',
    description: 'How few hops it takes from each airport to all the others',
    example: 'closeness --limit 10',
    parameters: [],
    columns: {
      ...CODE,
      closeness: measure('number', 'Closeness'),
      harmonic: measure('number', 'Harmonic closeness'),
      ...NAME_AND_CITY,
    },
    archive: { closeness: {} },
    tooCostly: isLargeForHops,
    load: () => import('./closeness.ts'),
  },
  {
    name: 'eigenvector',
    description: 'How strongly each airport is tied to other central ones (eigenvector centrality)',
    example: 'eigenvector --by routes',
    parameters: [BY_WEIGHT],
    columns: { ...CODE, eigenvector: measure('number', 'Eigenvector centrality'), ...NAME_AND_CITY },
    archive: { eigenvector: {} },
    load: () => import('./eigenvector.ts'),
  },
  {
    name: 'similar',
    description: 'The airports that have most nearly the same neighbours as a given one',
    example: 'similar --to SFO',
    parameters: [text('to', 'CODE', 'the airport to compare with', { required: true })],
    columns: {
      ...CODE,
      similarity: share('Similarity'),
      shared: measure('integer', 'Shared neighbours'),
      ...NAME_AND_CITY,
    },
    archive: {},
    load: () => import('./similar.ts'),
  },
  {
    name: 'robustness',
    description: 'How much of the network holds together as airports close one after another',
    example: 'robustness --order random --seed 7',
    parameters: [
      choice('order', 'which airports close first', ['busiest', 'betweenness', 'random']),
      BY_WEIGHT,
      integer('seed', 'N', 'chooses the random order (default: 0)', { min: 0, max: 1e9 }),
    ],
    columns: {
      removed: key('integer', 'Closed so far'),
      ...CODE,
      largest: measure('integer', 'Largest piece'),
      share: share('Share in that piece'),
      ...NAME_AND_CITY,
    },
    archive: {
      robustness: {},
      'robustness-betweenness': { order: 'betweenness' },
      'robustness-random': { order: 'random' },
    },
    tooCostly: (size, { order }) => order === 'betweenness' && isLargeForBetweenness(size),
    check({ order, by, seed }) {
      if (seed !== undefined && order !== 'random') throw new UsageError('--seed only goes with --order random.');
      if (by !== COUNT_COLUMN && order !== 'busiest') throw new UsageError('--by only goes with --order busiest.');
    },
    load: () => import('./robustness.ts'),
  },
] as const satisfies readonly Analysis[];
