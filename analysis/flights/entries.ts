import { DAY, isDate, midnightOf } from '../../model/calendar/day.ts';
import { UsageError } from '../../model/errors.ts';
import { FLIGHTS } from '../../model/flights/kind.ts';
import type { Analysis, ParameterValues } from '../../model/query/analysis.ts';
import type { KindAnalyses } from '../kinds.ts';
import { SHARED_ROUTE_FIELDS } from '../languages/where/fields.ts';
import { filterParser, whereParameter } from '../languages/where/filters.ts';
import { lacking } from '../running/requirements.ts';
import { minutesOf } from './timetable/clock.ts';

const WHERE_ON_FLIGHTS = whereParameter(
  "keep the flights that meet a condition, such as origin = 'DTW' and distance > 1000",
);

export const parseFlightFilter = filterParser(FLIGHTS.edgeFields);

export const FLIGHT_LISTING = [
  'date',
  'carrier',
  'flightNumber',
  'tail',
  'origin',
  'destination',
  'originState',
  'destinationState',
  'departureDelay',
  'arrivalDelay',
  'distance',
  'cancelled',
  'scheduledDeparture',
];

export const DELAY_KEYS = [
  'airport',
  'state',
  'destination',
  'destination-state',
  'carrier',
  'route',
  'hour',
  'weekday',
  'weekday-hour',
  'month',
] as const;

const PRICE = { type: 'number', placeholder: 'PRICE', min: 0, max: 1e9 } as const;

const AIRPORTS: Analysis = {
  name: 'airports',
  description: 'The airports with a flight, busiest first',
  example: 'airports --carrier HA',
  parameters: [],
  archive: { airports: {} },
  load: () => import('./airports.ts'),
};

const FLIGHT_ENTRIES: readonly Analysis[] = [
  {
    name: 'flights',
    description: 'Single flights, filtered and sorted',
    needsSingleEdges: true,
    example: `flights --where "origin = 'SFO' and delay > 120" --sort delay`,
    parameters: [
      WHERE_ON_FLIGHTS,
      {
        name: 'sort',
        description: 'the column to sort by; delays and distance come largest first',
        type: 'text',
        placeholder: 'COLUMN',
        choices: ['delay', ...FLIGHT_LISTING],
        default: 'date',
      },
    ],
    archive: {},
    check: parseFlightFilter,
    load: () => import('./flights.ts'),
  },
  {
    name: 'carriers',
    description: 'The airlines, with their flights, airports and routes',
    example: 'carriers --limit 10',
    parameters: [],
    archive: { carriers: {} },
    load: () => import('./carriers.ts'),
  },
  {
    name: 'delays',
    description: 'Delays, cancellations and their causes, by place, carrier or time',
    needsSingleEdges: true,
    example: `delays --by destination-state --where "origin = 'SFO'"`,
    parameters: [
      {
        name: 'by',
        description: "what to group by; airport and state are the origin's",
        type: 'text',
        choices: DELAY_KEYS,
        default: 'airport',
      },
      WHERE_ON_FLIGHTS,
    ],
    archive: Object.fromEntries(DELAY_KEYS.map((by) => [by === 'airport' ? 'delays' : `delays-${by}`, { by }])),
    check: parseFlightFilter,
    load: () => import('./delays.ts'),
  },
  {
    name: 'cheapest',
    description: 'The cheapest ways to fly, by a simple model of fares',
    example: 'cheapest --from SFO --to BTV',
    parameters: [
      { name: 'from', description: 'the first airport; without it, single routes', type: 'text', placeholder: 'CODE' },
      { name: 'to', description: 'only fares to this airport', type: 'text', placeholder: 'CODE' },
      { name: 'base', description: 'what each leg costs', default: 50, ...PRICE },
      {
        name: 'perMile',
        description: 'what each mile costs; a fraction such as 1/11 works',
        default: 1 / 11,
        ...PRICE,
      },
    ],
    archive: { cheapest: {} },
    load: () => import('./cheapest.ts'),
  },
  {
    name: 'itinerary',
    description: 'The earliest arrival by the timetable, and whether it held on the day',
    needsSingleEdges: true,
    example: 'itinerary --from SFO --to BTV --date 2024-01-15 --after 09:00',
    parameters: [
      { name: 'from', description: 'the first airport', type: 'text', placeholder: 'CODE', required: true },
      { name: 'to', description: 'the last airport', type: 'text', placeholder: 'CODE', required: true },
      { name: 'date', description: 'the day to set out', type: 'text', placeholder: 'YYYY-MM-DD', required: true },
      {
        name: 'after',
        description: 'the earliest local time to leave',
        type: 'text',
        placeholder: 'HH:MM',
        default: '00:00',
      },
      {
        name: 'connection',
        description: 'the least time to change planes',
        type: 'integer',
        placeholder: 'MINUTES',
        default: 45,
        min: 0,
        max: DAY,
      },
    ],
    archive: {},
    check: startOf,
    load: () => import('./itinerary.ts'),
  },
  {
    name: 'knock-on',
    description: 'Delay that aircraft carried from one leg into the next',
    needsSingleEdges: true,
    example: 'knock-on --by carrier',
    parameters: [
      {
        name: 'by',
        description: 'group by the airport of the turnaround, or by carrier',
        type: 'text',
        choices: ['airport', 'carrier'],
        default: 'airport',
      },
    ],
    archive: { 'knock-on': {}, 'knock-on-carrier': { by: 'carrier' } },
    load: () => import('./knock-on.ts'),
  },
];

/** `--date` and `--after` as one local time. */
export function startOf(parameters: ParameterValues): number {
  const [date, after] = [String(parameters.date), String(parameters.after)];
  if (!isDate(date)) {
    throw new UsageError(`--date cannot be "${date}". Write a date as YYYY-MM-DD, such as 2024-01-15.`);
  }
  if (!/^([01]?\d|2[0-3]):?[0-5]\d$/.test(after)) {
    throw new UsageError(`--after cannot be "${after}". Write a time from 00:00 to 23:59.`);
  }
  return midnightOf(date) + minutesOf(Number(after.replace(':', '')));
}

export const FLIGHT_ANALYSES: KindAnalyses = {
  placeListing: AIRPORTS,
  own: FLIGHT_ENTRIES,
  loadSummary: () => import('./summary.ts'),
  routeColumns: [...Object.keys(SHARED_ROUTE_FIELDS), ...Object.keys(FLIGHTS.routeMeasures)],
  routeOrders: ['delay'],
  routeNotes: () => [],
  distanceNotes: () => [],
  lackingDistances: (data, asker) => lacking(data, asker, 'distance'),
  carrierListing: 'carriers',
  // UA1549 2024-01-15 06:05 SFO>ORD
  edgeLabel: {
    fields: ['date', 'scheduledDeparture', 'carrier', 'flightNumber'],
    words: (text) => [
      text('carrier') + text('flightNumber'),
      text('date'),
      text('scheduledDeparture') && text('scheduledDeparture').padStart(4, '0').replace(/\d\d$/, ':$&'),
    ],
  },
};
