// The one definition of each figure that is made from the sums of some flights, be they a route's, a carrier's or a period's.
// Each ratio takes both its parts from the rows that have both. stores/scans/flights/sums.ts has the sums.
import { ratio } from '../../util/arithmetic.ts';
import { sqlText } from '../../util/sql.ts';
import type { Month } from '../calendar/month.ts';
import type { DerivedColumn, RouteMeasure } from '../kind-description.ts';
import type { RouteSums } from '../network/network.ts';
import { ON_TIME_MINUTES } from './columns.ts';

/** The columns that say how late a flight arrived. A month has one of them, or neither. */
export const ARRIVAL_COLUMNS = ['arrivalDelay', 'arrivalMinutesLate'];

/** SQL over a clean row. A cancelled flight has no arrival delay, whatever its file says. */
export const ARRIVAL_DELAY = 'if(cancelled, NULL, arrivalDelay)';
export const MINUTES_LATE = 'if(cancelled, NULL, arrivalMinutesLate)';
const LATENESS = `coalesce(${ARRIVAL_DELAY}, ${MINUTES_LATE})`;

/** SQL for whether a flight was on time by BTS's rule, or null if it does not count. `hasArrivals` is SQL for whether its month says how late flights were. */
export function onTimeSql(hasArrivals: string): string {
  // Without the cancelled flights, the diverted ones would make it neither BTS's share nor that of completed flights.
  const counts = `${hasArrivals} AND if(diverted, cancelled IS NOT NULL, cancelled OR ${LATENESS} IS NOT NULL)`;
  return `CASE WHEN ${counts} THEN diverted IS NOT TRUE AND coalesce(${LATENESS} < ${ON_TIME_MINUTES}, false) END`;
}

export const isInMonths = (months: readonly Month[], column = 'month'): string =>
  `${column} IN (${['', ...months].map(sqlText).join(', ')})`;

export const TIME_FIELDS = {
  year: 'left(month, 4)::INTEGER',
  weekday: 'dayname(date)',
  hour: '(scheduledDeparture // 100 % 24)',
};

/** With these, a statement gets the very figures that the analyses give. */
export const OUTCOMES: Record<string, DerivedColumn> = {
  onTime: {
    type: 'BOOLEAN',
    meaning:
      "Whether it was on time by BTS's rule; null if it does not count. avg(onTime::INTEGER) is the on-time share",
    sql: (monthsWith) => onTimeSql(isInMonths(monthsWith(ARRIVAL_COLUMNS))),
  },
  lateness: {
    type: 'INTEGER',
    meaning: 'Minutes late at its destination, from either column; null if it was cancelled or diverted',
    sql: () => `if(diverted, NULL, ${LATENESS})`,
  },
  isLate: {
    type: 'BOOLEAN',
    meaning: `Whether that is ${ON_TIME_MINUTES} minutes or more`,
    sql: () => `if(diverted, NULL, ${LATENESS}) >= ${ON_TIME_MINUTES}`,
  },
  year: { type: 'INTEGER', meaning: 'The year of its month', sql: () => TIME_FIELDS.year },
  weekday: { type: 'VARCHAR', meaning: 'Monday to Sunday', sql: () => TIME_FIELDS.weekday },
  hour: { type: 'INTEGER', meaning: 'The hour of the scheduled departure', sql: () => TIME_FIELDS.hour },
};

/** T-100's classes of scheduled passenger service. Today's files have only F. */
export const SCHEDULED_PASSENGER_CLASSES = ['A', 'C', 'E', 'F'];

function quotient(...quotients: NonNullable<RouteMeasure['quotients']>): Omit<RouteMeasure, 'needs'> {
  const read: RouteMeasure['read'] = (sums) =>
    quotients.reduce<number | null>((found, [part, whole]) => found ?? ratio(sums[part] ?? 0, sums[whole]), null);
  return { type: 'number', quotients, read };
}

function mean(column: `${'departure' | 'arrival'}${'Delay' | 'MinutesLate'}`, isOccasional = false): RouteMeasure {
  return { ...quotient([`${column}Sum`, `${column}Count`]), needs: column, meanOf: column, isOccasional };
}

const onBoard = (name: 'passengers' | 'seats'): RouteMeasure => ({
  type: 'number',
  needs: name,
  isOccasional: true,
  read: (sums) => sums[name],
});

export const FLIGHT_MEASURES = {
  meanDepartureDelay: mean('departureDelay'),
  meanArrivalDelay: mean('arrivalDelay'),
  // BTS's rule: a flight that was cancelled or diverted was not on time.
  onTimeShare: { ...quotient(['onTime', 'operations']), needs: ARRIVAL_COLUMNS },
  cancelledShare: { ...quotient(['cancelled', 'cancelledKnown']), needs: 'cancelled' },
  passengers: onBoard('passengers'),
  seats: onBoard('seats'),
  // BTS's figure is passenger-miles over seat-miles. Without distances, every flight weighs the same.
  loadFactor: {
    ...quotient(['passengerMiles', 'seatMiles'], ['seatedPassengers', 'offeredSeats']),
    needs: 'seats',
    isOccasional: true,
  },
  meanDepartureMinutesLate: mean('departureMinutesLate', true),
  meanArrivalMinutesLate: mean('arrivalMinutesLate', true),
} satisfies Record<string, RouteMeasure>;

/** The measures among a result's columns. */
export function measuresOf(sums: RouteSums, columns: readonly string[]): Record<string, number | null> {
  const measures = Object.entries(FLIGHT_MEASURES).filter(([name]) => columns.includes(name));
  return Object.fromEntries(measures.map(([name, { read }]) => [name, read(sums)]));
}
