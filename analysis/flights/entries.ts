import { DAY, isDate, midnightOf } from '../../model/calendar/day.ts';
import { describeMonths, type Month } from '../../model/calendar/month.ts';
import { UsageError } from '../../model/errors.ts';
import { FLIGHTS } from '../../model/flights/kind.ts';
import { ARRIVAL_COLUMNS } from '../../model/flights/measures.ts';
import type { Analysis, ParameterValues } from '../../model/query/analysis.ts';
import { key, measure, orNull, type ResultColumn, share } from '../../model/query/columns.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import type { KindAnalyses } from '../kinds.ts';
import { filterParser, whereParameter } from '../languages/where/filters.ts';
import { CODE, ENDS, NAME, NAME_AND_CITY, POSITION, TRAFFIC } from '../rows/columns.ts';
import { narrowable } from '../running/narrowing.ts';
import { orderable } from '../running/ordering.ts';
import { choice, decimal, integer, text } from '../running/parameters.ts';
import { lacking } from '../running/requirements.ts';
import { cancelledShare, delay, DOT_TABLES, onTimeShare } from './dot-tables.ts';

const WHERE_ON_FLIGHTS = whereParameter(
  "keep the flights that meet a condition, such as origin = 'DTW' and distance > 1000",
);

export const parseFlightFilter = filterParser(FLIGHTS.edgeFields);

const SIZE = {
  flights: measure('integer', 'Flights'),
  airports: measure('integer', 'Airports'),
  routes: measure('integer', 'Routes'),
};
const FLIGHT = {
  date: orNull(key('text', 'Date')),
  carrier: orNull(key('text', 'Carrier')),
  flightNumber: orNull(key('integer', 'Flight number')),
};
const STATES = {
  originState: orNull(key('text', 'Origin state')),
  destinationState: orNull(key('text', 'Destination state')),
};
const DELAYS = { departureDelay: delay('integer', 'Departure delay'), arrivalDelay: delay('integer', 'Arrival delay') };
const MEAN_DELAYS = {
  meanDepartureDelay: delay('number', 'Mean departure delay'),
  meanArrivalDelay: delay('number', 'Mean arrival delay'),
};

const MEAN_MINUTES_LATE = {
  meanDepartureMinutesLate: delay('number', 'Mean minutes late leaving', 'departureMinutesLate'),
  meanArrivalMinutesLate: delay('number', 'Mean minutes late arriving', 'arrivalMinutesLate'),
};

const ON_BOARD_COLUMNS = {
  passengers: orNull(measure('integer', 'Passengers'), 'passengers'),
  seats: orNull(measure('integer', 'Seats'), 'seats'),
  loadFactor: orNull(share('Load factor'), 'seats'),
};

const FLIGHT_LISTING = {
  ...FLIGHT,
  tail: orNull(key('text', 'Tail number')),
  ...ENDS,
  ...STATES,
  ...DELAYS,
  distance: orNull(measure('integer', 'Miles')),
  cancelled: orNull(measure('boolean', 'Cancelled')),
  scheduledDeparture: orNull(key('integer', 'Scheduled departure')),
  departureMinutesLate: delay('integer', 'Minutes late leaving', 'departureMinutesLate'),
  arrivalMinutesLate: delay('integer', 'Minutes late arriving', 'arrivalMinutesLate'),
};

/** What `delays` can group by, each with what the column `key` then holds. */
const DELAY_GROUPS = {
  airport: key('place', 'Airport'),
  state: key('text', 'State'),
  destination: key('place', 'Destination'),
  'destination-state': key('text', 'Destination state'),
  carrier: key('text', 'Carrier'),
  route: key('path', 'Route'),
  hour: key('integer', 'Hour'),
  weekday: key('text', 'Weekday'),
  'weekday-hour': key('text', 'Weekday and hour'),
  month: key('month', 'Month'),
  date: key('text', 'Date'),
  year: key('integer', 'Year'),
};

export const DELAY_KEYS = Object.keys(DELAY_GROUPS) as (keyof typeof DELAY_GROUPS)[];

function groupOf(
  by: ParameterValues[string],
): (typeof DELAY_GROUPS)[keyof typeof DELAY_GROUPS] | ResultColumn<'number' | 'boolean', false> {
  const listed = DELAY_KEYS.find((name) => name === by);
  if (listed) return DELAY_GROUPS[listed];
  const type = FLIGHTS.edgeFields[String(by)]?.type;
  return type === 'number' || type === 'boolean' ? key(type, String(by)) : key('text', String(by));
}

const AIRPORTS = {
  name: 'airports',
  description: 'The airports with a flight, busiest first',
  example: 'airports --carrier HA',
  parameters: [],
  columns: {
    ...CODE,
    ...NAME_AND_CITY,
    state: orNull(key('text', 'State')),
    ...POSITION,
    country: orNull(key('text', 'Country')),
    icao: orNull(key('text', 'ICAO code')),
    ...TRAFFIC,
    ...ON_BOARD_COLUMNS,
  },
  archive: { airports: {} },
  load: () => import('./airports.ts'),
} as const satisfies Analysis;

const FLIGHT_ENTRIES = [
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
        choices: ['delay', ...Object.keys(FLIGHT_LISTING)],
        default: 'date',
      },
    ],
    columns: FLIGHT_LISTING,
    archive: {},
    check: parseFlightFilter,
    load: () => import('./flights.ts'),
  },
  orderable({
    name: 'carriers',
    description: 'The airlines, with their flights, airports and routes',
    example: 'carriers --limit 10',
    parameters: [WHERE_ON_FLIGHTS],
    check: parseFlightFilter,
    columns: { carrier: orNull(key('text', 'Carrier')), ...SIZE, ...ON_BOARD_COLUMNS, ...NAME },
    archive: { carriers: {} },
    load: () => import('./carriers.ts'),
  } as const satisfies Analysis),
  orderable({
    name: 'delays',
    description: 'Delays, cancellations and their causes, by place, carrier or time',
    needsSingleEdges: true,
    example: `delays --by destination-state --where "origin = 'SFO'"`,
    parameters: [
      {
        ...choice('by', "what to group by, or any column; airport and state are the origin's", DELAY_KEYS),
        takesColumns: 'one',
      },
      WHERE_ON_FLIGHTS,
    ],
    columns: ({ by }) => ({
      key: orNull(groupOf(by)),
      flights: SIZE.flights,
      ...MEAN_DELAYS,
      medianDepartureDelay: delay('number', 'Median departure delay'),
      medianArrivalDelay: delay('number', 'Median arrival delay'),
      p90DepartureDelay: delay('number', 'Departure delay, 90th percentile'),
      p90ArrivalDelay: delay('number', 'Arrival delay, 90th percentile'),
      onTimeShare,
      cancelledShare,
      carrierDelay: delay('integer', 'Minutes due to the carrier'),
      weatherDelay: delay('integer', 'Minutes due to weather'),
      nasDelay: delay('integer', 'Minutes due to the air system'),
      securityDelay: delay('integer', 'Minutes due to security'),
      lateAircraftDelay: delay('integer', 'Minutes due to a late aircraft'),
      ...MEAN_MINUTES_LATE,
      ...(by === 'airport' || by === 'destination' || by === 'carrier' ? NAME : {}),
    }),
    archive: Object.fromEntries(
      DELAY_KEYS.filter((by) => by !== 'year').map((by) => [by === 'airport' ? 'delays' : `delays-${by}`, { by }]),
    ),
    check: parseFlightFilter,
    load: () => import('./delays.ts'),
  } as const satisfies Analysis),
  narrowable({
    name: 'cheapest',
    description: 'The cheapest ways to fly, by a simple model of fares',
    example: 'cheapest --from SFO --to BTV',
    parameters: [
      text('from', 'CODE', 'the first airport; without it, single routes'),
      text('to', 'CODE', 'only fares to this airport'),
      decimal('base', 'PRICE', 'what each leg costs', { default: 50, min: 0, max: 1e9 }),
      decimal('perMile', 'PRICE', 'what each mile costs; a fraction such as 1/11 works', {
        default: 1 / 11,
        min: 0,
        max: 1e9,
      }),
    ],
    columns: {
      ...CODE,
      fare: measure('number', 'Fare'),
      path: key('path', 'Path'),
      hops: measure('integer', 'Hops'),
      distance: measure('integer', 'Miles'),
    },
    archive: { cheapest: {} },
    load: () => import('./cheapest.ts'),
  } as const satisfies Analysis),
  {
    name: 'itinerary',
    description: 'The earliest arrival by the timetable, and whether it held on the day',
    needsSingleEdges: true,
    example: 'itinerary --from SFO --to BTV --date 2024-01-15 --after 09:00',
    parameters: [
      text('from', 'CODE', 'the first airport', { required: true }),
      text('to', 'CODE', 'the last airport', { required: true }),
      text('date', 'YYYY-MM-DD', 'the day to set out', { required: true }),
      text('after', 'HH:MM', 'the earliest local time to leave', { default: '00:00' }),
      integer('connection', 'MINUTES', 'the least time to change planes', { default: 45, min: 0, max: DAY }),
    ],
    columns: {
      leg: key('integer', 'Leg'),
      ...FLIGHT,
      ...ENDS,
      departs: key('text', 'Departs'),
      arrives: key('text', 'Arrives'),
      ...DELAYS,
      held: orNull(measure('boolean', 'Held')),
      outcome: key('text', 'Outcome'),
    },
    archive: {},
    check: startOf,
    load: () => import('./itinerary.ts'),
  },
  orderable(
    {
      name: 'knock-on',
      description: 'Delay that aircraft carried from one leg into the next',
      needsSingleEdges: true,
      example: 'knock-on --by carrier',
      parameters: [choice('by', 'group by the airport of the turnaround, or by carrier', ['airport', 'carrier'])],
      columns: ({ by }) => ({
        key: orNull(by === 'carrier' ? DELAY_GROUPS.carrier : DELAY_GROUPS.airport),
        inheritedMinutes: delay('integer', 'Inherited minutes'),
        inheritedShare: { ...orNull(share('Inherited share of delay')), isAdverse: true },
        turnarounds: measure('integer', 'Turnarounds'),
        delayedTurnarounds: delay('integer', 'Delayed turnarounds'),
        reportedMinutes: orNull(measure('integer', 'Reported minutes')),
        ...NAME,
      }),
      archive: { 'knock-on': {}, 'knock-on-carrier': { by: 'carrier' } },
      load: () => import('./knock-on.ts'),
    } as const satisfies Analysis,
    'turnarounds',
  ),
] as const satisfies readonly Analysis[];

/** `--date` and `--after` as one local time. */
export function startOf(parameters: ParameterValues): number {
  const [date, after] = [String(parameters.date), String(parameters.after)];
  if (!isDate(date)) {
    throw new UsageError(`--date cannot be "${date}". Write a date as YYYY-MM-DD, such as 2024-01-15.`);
  }
  if (!/^([01]?\d|2[0-3]):?[0-5]\d$/.test(after)) {
    throw new UsageError(`--after cannot be "${after}". Write a time from 00:00 to 23:59.`);
  }
  return midnightOf(date) + 60 * parseInt(after.slice(0, -2)) + Number(after.slice(-2));
}

/** Says where an on-time share is not BTS's, and where a mean delay is of only some of the months. */
function measureNotes(data: PeriodData, asked: string): string[] {
  const without = (months: Month[], column: string): string =>
    describeMonths(months.filter((month) => !data.monthsWith(column).includes(month)));
  const completed = without(ARRIVAL_COLUMNS.flatMap((column) => data.monthsWith(column)).sort(), 'cancelled');
  const notes = [
    asked.includes('onTimeShare') &&
      completed &&
      `The files of ${completed} do not say which flights were cancelled. So their on-time share is a share of completed flights, and not BTS's.`,
    ...['departure', 'arrival'].map((side) => {
      const months = without(data.monthsWith(`${side}MinutesLate`), `${side}Delay`);
      return (
        asked.toLowerCase().includes(`${side}delay`) &&
        months &&
        `The files of ${months} give an early ${side} 0 minutes, so they have no signed ${side} delay.`
      );
    }),
  ];
  return notes.filter((note): note is string => Boolean(note));
}

export const FLIGHT_ANALYSES = {
  placeListing: AIRPORTS,
  own: [...FLIGHT_ENTRIES, ...DOT_TABLES],
  summary: {
    columns: {
      ...SIZE,
      cancelled: orNull(measure('integer', 'Cancelled')),
      distance: orNull(measure('integer', 'Miles')),
      diverted: orNull(measure('integer', 'Diverted')),
      ...MEAN_DELAYS,
      onTimeShare,
      cancelledShare,
      ...ON_BOARD_COLUMNS,
      ...MEAN_MINUTES_LATE,
      otherService: orNull(measure('integer', 'Cargo and charter flights'), 'serviceClass'),
    },
    load: () => import('./summary.ts'),
  },
  routeColumns: {
    ...ENDS,
    flights: SIZE.flights,
    distance: orNull(measure('number', 'Miles')),
    distanceDerived: measure('boolean', 'Miles derived'),
    ...STATES,
    ...MEAN_DELAYS,
    onTimeShare,
    cancelledShare,
    ...ON_BOARD_COLUMNS,
    ...MEAN_MINUTES_LATE,
  },
  routeOrders: ['delay'],
  measureNotes,
  routeNotes: () => [],
  distanceNotes: () => [],
  lackingDistances: (data, asker) => lacking(data, asker, 'distance'),
  carrierListing: 'carriers',
  // UA1549 2024-01-15 06:05 SFO>ORD
  edgeLabel: {
    fields: ['date', 'scheduledDeparture', 'carrier', 'flightNumber'],
    words: (field) => [
      field('carrier') + field('flightNumber'),
      field('date'),
      field('scheduledDeparture') && field('scheduledDeparture').padStart(4, '0').replace(/\d\d$/, ':$&'),
    ],
  },
} satisfies KindAnalyses;
