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

export const FLIGHT_MEANINGS: Record<FlightColumn | typeof COUNT_COLUMN | (typeof ON_BOARD)[number], string> = {
  date: 'The local date of the scheduled departure',
  carrier: "The operating airline's code",
  flightNumber: "The flight's number",
  tail: "The aircraft's tail number",
  origin: 'The code of the airport that it left',
  destination: 'The code of the airport that it was bound for',
  originId: "BTS's ID of the origin",
  destinationId: "BTS's ID of the destination",
  scheduledDeparture: 'The scheduled local time of departure, as HHMM',
  actualDeparture: 'The local time at which it left the gate, as HHMM',
  departureDelay: 'Minutes late in leaving; negative if early',
  scheduledArrival: 'The scheduled local time of arrival, as HHMM',
  actualArrival: 'The local time at which it reached the gate, as HHMM',
  arrivalDelay: 'Minutes late in arriving; negative if early',
  scheduledElapsed: 'Scheduled minutes from gate to gate',
  elapsed: 'Minutes from gate to gate',
  airTime: 'Minutes in the air',
  taxiOut: 'Minutes from the gate to take-off',
  taxiIn: 'Minutes from landing to the gate',
  distance: 'The miles of one flight',
  cancelled: 'Whether it was cancelled',
  cancellationCode: 'Why: A carrier, B weather, C air system, D security',
  diverted: 'Whether it landed at another airport',
  carrierDelay: 'Minutes of delay due to the carrier',
  weatherDelay: 'Minutes of delay due to extreme weather',
  nasDelay: 'Minutes of delay due to the air system',
  securityDelay: 'Minutes of delay due to security',
  lateAircraftDelay: 'Minutes of delay due to a late aircraft',
  departureMinutesLate: 'Minutes late in leaving; 0 if early',
  arrivalMinutesLate: 'Minutes late in arriving; 0 if early',
  serviceClass: "T-100's class of service; F is scheduled passenger service",
  flights: 'The flights that the row stands for: 1, unless it is a total',
  passengers: 'The passengers of those flights',
  seats: 'The seats of those flights',
};

const anyOf = (...patterns: string[]): RegExp => new RegExp(`^(${patterns.join('|')})$`);

/** The other columns of BTS's on-time tables and of T-100, as the monthly files and the download form spell them. */
export const BTS_SPARES = {
  INTEGER: anyOf(
    'year|quarter|month|dayofmonth|dayofweek|flights|distancegroup',
    '(origin|dest)(airport(seq)?id|citymarketid|wac)',
    '(dep|arr)(delay(new|minutes|group)|del15)|(departure|arrival)delaygroups',
    'wheels(off|on)|firstdeptime|(total|longest)addgtime',
    'div(airportlandings|reacheddest|actualelapsedtime|arrdelay|distance)',
    'div[1-5](airport(seq)?id|wheels(on|off)|(total|longest)gtime)',
    '((op|mkt|schop)carrier)?airlineid|(mkt|schop)carrierflnum|(dotid|flightnum(ber)?)(reporting|marketing|operating|originallyscheduledcodeshare)airline',
    'departuresscheduled|ramptoramp|airtime|carriergroup(new)?|aircraft(group|config)',
  ),
  BIGINT: anyOf('payload|freight|mail'),
  // A state's FIPS code and an aircraft's type are digits, but can begin with a zero.
  VARCHAR: anyOf(
    '(origin|dest)(cityname|state(abr|fips|nm|name)?|country(name)?)',
    '(dep|arr)timeblk|duplicate|div[1-5](airport|tailnum)',
    '(op|mkt|schop)?(unique)?carrier|(iatacode(reporting|marketing|operating))airline|marketingairlinenetwork|.*codeshare(airline|partners?)|brandedcodeshare',
    'region|datasource|uniquecarrier(name|entity)|carriername|aircrafttype',
  ),
};
