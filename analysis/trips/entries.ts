import { COUNT_COLUMN } from '../../model/network/network.ts';
import type { Analysis } from '../../model/query/analysis.ts';
import { key, measure, orNull, share } from '../../model/query/columns.ts';
import { TRIPS } from '../../model/trips/kind.ts';
import type { KindAnalyses } from '../kinds.ts';
import { filterParser, whereParameter } from '../languages/where/filters.ts';
import { CODE, ENDS, NAME, POSITION, TRAFFIC } from '../rows/columns.ts';
import { choice, chosen } from '../running/parameters.ts';
import { distanceNotes, lackingCoordinates } from './notes.ts';

const WHERE_ON_TRIPS = whereParameter("keep the trips that meet a condition, such as origin = '27' and minutes > 30");

const parseTripFilter = filterParser(TRIPS.edgeFields);

const trips = measure('integer', 'Trips');
const minutes = orNull(measure('number', 'Minutes'));
const meanMinutes = orNull(measure('number', 'Mean minutes'));
const kilometres = orNull(measure('number', 'Kilometres'));

const TRIP_LISTING = {
  start: orNull(key('text', 'Start')),
  bike: orNull(key('text', 'Bike')),
  origin: orNull(ENDS.origin),
  destination: orNull(ENDS.destination),
  minutes,
  kilometres,
};

/** What `demand` can group by, each with what the column `key` then holds. */
const DEMAND_GROUPS = {
  band: key('text', 'Time of day'),
  hour: key('integer', 'Hour'),
  weekday: key('text', 'Weekday'),
  weekend: key('text', 'Part of the week'),
  'weekday-hour': key('text', 'Weekday and hour'),
};

export const DEMAND_KEYS = Object.keys(DEMAND_GROUPS) as (keyof typeof DEMAND_GROUPS)[];

const STATIONS = {
  name: 'stations',
  description: 'The stations with a trip, busiest first',
  example: 'stations --dataset ecobici',
  parameters: [],
  columns: { ...CODE, ...NAME, ...POSITION, ...TRAFFIC },
  archive: { stations: {} },
  load: () => import('./stations.ts'),
} as const satisfies Analysis;

const TRIP_ENTRIES = [
  {
    name: 'trips',
    description: 'Single trips, filtered and sorted',
    needsSingleEdges: true,
    worksWithoutRoutes: true,
    example: 'trips --where "minutes > 1440 or minutes < 0" --sort minutes --dataset ecobici',
    parameters: [
      WHERE_ON_TRIPS,
      {
        name: 'sort',
        description: 'the column to sort by; minutes and kilometres come largest first',
        type: 'text',
        placeholder: 'COLUMN',
        choices: Object.keys(TRIP_LISTING),
        default: 'start',
      },
    ],
    columns: TRIP_LISTING,
    archive: {},
    check: parseTripFilter,
    load: () => import('./trips.ts'),
  },
  {
    name: 'demand',
    description: 'When trips begin, by the time of day or of the week',
    needsSingleEdges: true,
    worksWithoutRoutes: true,
    example: 'demand --by hour --dataset ecobici',
    parameters: [choice('by', 'what to group by', DEMAND_KEYS), WHERE_ON_TRIPS],
    columns: ({ by }) => ({
      key: orNull(DEMAND_GROUPS[chosen(by, DEMAND_KEYS)]),
      trips,
      share: orNull(share('Share')),
      tripsPerHour: orNull(measure('number', 'Trips per hour')),
      meanMinutes,
    }),
    archive: Object.fromEntries(DEMAND_KEYS.map((by) => [by === 'band' ? 'demand' : `demand-${by}`, { by }])),
    check: parseTripFilter,
    load: () => import('./demand.ts'),
  },
  {
    name: 'trip-types',
    description: 'The most common kinds of trip, by duration and distance',
    needsSingleEdges: true,
    worksWithoutRoutes: true,
    example: 'trip-types --dataset ecobici',
    parameters: [WHERE_ON_TRIPS],
    columns: {
      duration: orNull(key('text', 'Duration')),
      distance: orNull(key('text', 'Distance')),
      trips,
      share: share('Share'),
      meanMinutes,
      meanKilometres: orNull(measure('number', 'Mean kilometres')),
    },
    archive: { 'trip-types': {} },
    check: parseTripFilter,
    load: () => import('./trip-types.ts'),
  },
  {
    name: 'fleet',
    description: 'The use of each bike: which are due for a check, idle or oddly slow',
    needsSingleEdges: true,
    worksWithoutRoutes: true,
    example: 'fleet --sort slow --dataset ecobici',
    parameters: [choice('sort', 'what puts a bike first', ['minutes', 'trips', 'kilometres', 'idle', 'slow'])],
    columns: {
      bike: key('text', 'Bike'),
      trips,
      minutes,
      kilometres,
      kilometresPerMinute: orNull(measure('number', 'Kilometres per minute')),
      oddTrips: measure('integer', 'Odd trips'),
      lastUsed: orNull(key('text', 'Last used')),
      idleDays: orNull(measure('integer', 'Idle days')),
      dueForCheck: orNull(measure('boolean', 'Due for a check')),
      idle: orNull(measure('boolean', 'Idle')),
      slow: orNull(measure('boolean', 'Slow')),
    },
    archive: { fleet: {} },
    load: () => import('./fleet.ts'),
  },
  {
    name: 'balance',
    description: 'Which stations fill up or run empty, and when',
    needsSingleEdges: true,
    example: `balance --where "weekday not in ('Saturday', 'Sunday')" --dataset ecobici`,
    parameters: [WHERE_ON_TRIPS],
    columns: {
      ...CODE,
      band: orNull(key('text', 'Time of day')),
      arrivals: TRAFFIC.arrivals,
      departures: TRAFFIC.departures,
      balance: measure('integer', 'Balance'),
      overallBalance: measure('integer', 'Overall balance'),
      ...NAME,
    },
    archive: { balance: {} },
    check: parseTripFilter,
    load: () => import('./balance.ts'),
  },
] as const satisfies readonly Analysis[];

export const TRIP_ANALYSES = {
  placeListing: STATIONS,
  own: TRIP_ENTRIES,
  summary: {
    columns: {
      trips,
      stations: measure('integer', 'Stations'),
      routes: measure('integer', 'Routes'),
      bikes: orNull(measure('integer', 'Bikes')),
      roundTrips: measure('integer', 'Round trips'),
      withoutStations: measure('integer', 'Without stations'),
      over24Hours: measure('integer', 'Over 24 hours'),
      negativeLength: measure('integer', 'Of negative length'),
      meanMinutes,
      kilometres,
    },
    load: () => import('./summary.ts'),
  },
  routeColumns: {
    ...ENDS,
    [COUNT_COLUMN]: trips,
    distance: kilometres,
    originName: orNull(key('text', 'Origin name')),
    destinationName: orNull(key('text', 'Destination name')),
  },
  routeOrders: [],
  measureNotes: () => [],
  routeNotes: (network) => ['The column flights counts trips.', ...distanceNotes(network)],
  distanceNotes,
  lackingDistances: (_, asker) => lackingCoordinates(asker),
  carrierListing: null,
  // 728 2010-05-01 00:00:03 20>4
  edgeLabel: { fields: ['start', 'bike'], words: (field) => [field('bike'), field('start')] },
} satisfies KindAnalyses;
