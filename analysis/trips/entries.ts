import type { Analysis } from '../../model/query/analysis.ts';
import { TRIPS } from '../../model/trips/kind.ts';
import type { KindAnalyses } from '../kinds.ts';
import { filterParser, whereParameter } from '../languages/where/filters.ts';
import { distanceNotes, lackingCoordinates } from './notes.ts';

const WHERE_ON_TRIPS = whereParameter("keep the trips that meet a condition, such as origin = '27' and minutes > 30");

export const parseTripFilter = filterParser(TRIPS.edgeFields);

export const TRIP_LISTING = ['start', 'bike', 'origin', 'destination', 'minutes', 'kilometres'];

export const DEMAND_KEYS = ['band', 'hour', 'weekday', 'weekend', 'weekday-hour'] as const;

const STATIONS: Analysis = {
  name: 'stations',
  description: 'The stations with a trip, busiest first',
  example: 'stations --dataset ecobici',
  parameters: [],
  archive: { stations: {} },
  load: () => import('./stations.ts'),
};

const TRIP_ENTRIES: readonly Analysis[] = [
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
        choices: TRIP_LISTING,
        default: 'start',
      },
    ],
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
    parameters: [
      { name: 'by', description: 'what to group by', type: 'text', choices: DEMAND_KEYS, default: 'band' },
      WHERE_ON_TRIPS,
    ],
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
    parameters: [
      {
        name: 'sort',
        description: 'what puts a bike first',
        type: 'text',
        choices: ['minutes', 'trips', 'kilometres', 'idle', 'slow'],
        default: 'minutes',
      },
    ],
    archive: { fleet: {} },
    load: () => import('./fleet.ts'),
  },
  {
    name: 'balance',
    description: 'Which stations fill up or run empty, and when',
    needsSingleEdges: true,
    example: `balance --where "weekday not in ('Saturday', 'Sunday')" --dataset ecobici`,
    parameters: [WHERE_ON_TRIPS],
    archive: { balance: {} },
    check: parseTripFilter,
    load: () => import('./balance.ts'),
  },
];

export const TRIP_ANALYSES: KindAnalyses = {
  placeListing: STATIONS,
  own: TRIP_ENTRIES,
  loadSummary: () => import('./summary.ts'),
  routeColumns: ['origin', 'destination', 'flights', 'distance', 'originName', 'destinationName'],
  routeOrders: [],
  routeNotes: (network) => ['The column flights counts trips.', ...distanceNotes(network)],
  distanceNotes,
  lackingDistances: (_, asker) => lackingCoordinates(asker),
  carrierListing: null,
  // 728 2010-05-01 00:00:03 20>4
  edgeLabel: { fields: ['start', 'bike'], words: (text) => [text('bike'), text('start')] },
};
