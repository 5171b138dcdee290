import { COUNT_COLUMN, ON_BOARD } from '../network/network.ts';

/**
 * The clean columns by which a month's flights are recognised, with their DuckDB types. Stored digests cover exactly
 * these, so a new column goes into FLIGHT_COLUMNS instead. Only origin and destination are never null.
 * Clock times are local HHMM labels (5 is 00:05, 2400 is the midnight that ends the day). Delays and other spans are
 * whole minutes, and distance is whole miles. The date is that of the scheduled departure.
 */
export const DIGESTED_FLIGHT_COLUMNS = {
  date: 'DATE',
  carrier: 'VARCHAR',
  flightNumber: 'INTEGER',
  tail: 'VARCHAR',
  origin: 'VARCHAR',
  destination: 'VARCHAR',
  originId: 'INTEGER',
  destinationId: 'INTEGER',
  scheduledDeparture: 'INTEGER',
  actualDeparture: 'INTEGER',
  departureDelay: 'INTEGER',
  scheduledArrival: 'INTEGER',
  actualArrival: 'INTEGER',
  arrivalDelay: 'INTEGER',
  scheduledElapsed: 'INTEGER',
  elapsed: 'INTEGER',
  airTime: 'INTEGER',
  taxiOut: 'INTEGER',
  taxiIn: 'INTEGER',
  distance: 'INTEGER',
  cancelled: 'BOOLEAN',
  cancellationCode: 'VARCHAR',
  diverted: 'BOOLEAN',
  carrierDelay: 'INTEGER',
  weatherDelay: 'INTEGER',
  nasDelay: 'INTEGER',
  securityDelay: 'INTEGER',
  lateAircraftDelay: 'INTEGER',
} as const;

/** The columns of a month's clean Parquet file. */
export const FLIGHT_COLUMNS = {
  ...DIGESTED_FLIGHT_COLUMNS,
  /** A delay in which an early flight counts as 0, as in BTS's DepDelayMinutes. It is read only from a file that lacks the signed delay. */
  departureMinutesLate: 'INTEGER',
  arrivalMinutesLate: 'INTEGER',
  /** The letter of T-100's CLASS. */
  serviceClass: 'VARCHAR',
} as const;

export type FlightColumn = keyof typeof FLIGHT_COLUMNS;
export type ColumnType = (typeof FLIGHT_COLUMNS)[FlightColumn];

/** What a file's column can be read as. */
export const FLIGHT_FIELDS = [
  ...(Object.keys(FLIGHT_COLUMNS) as FlightColumn[]),
  'year',
  'month',
  'day',
  'weekday',
  COUNT_COLUMN,
  ...ON_BOARD,
] as const;

/** BTS counts a flight as on time when it arrives less than this many minutes late. */
export const ON_TIME_MINUTES = 15;
