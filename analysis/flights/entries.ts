import type { Analysis } from '../running/analysis.ts';
import { DAY } from './timetable/clock.ts';
import { startOf } from './timetable/start.ts';
import { parseFlightFilter, WHERE_ON_FLIGHTS } from '../languages/where/filters.ts';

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

export const FLIGHT_ANALYSES: readonly Analysis[] = [
  {
    name: 'flights',
    description: 'Single flights, filtered and sorted',
    kinds: ['flights'],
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
    name: 'delays',
    description: 'Delays, cancellations and their causes, by place, carrier or time',
    kinds: ['flights'],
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
    kinds: ['flights'],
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
    kinds: ['flights'],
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
    kinds: ['flights'],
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
