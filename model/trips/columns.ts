import { COUNT_COLUMN } from '../network/network.ts';

/**
 * The clean columns by which a month's trips are recognised, with their DuckDB types. Stored digests cover exactly
 * these, so a new column goes into TRIP_COLUMNS instead. Any of them can be null.
 * `start` is a local time in whole seconds and `date` is its day, which can lie outside the file's month.
 * `seconds` is kept as the file gives it, even when negative. Nothing about the rider is here.
 */
export const DIGESTED_TRIP_COLUMNS = {
  date: 'DATE',
  start: 'TIMESTAMP',
  seconds: 'INTEGER',
  bike: 'VARCHAR',
  origin: 'VARCHAR',
  destination: 'VARCHAR',
  /** Only the usage layout, which has no stations, reports a distance. */
  reportedKilometres: 'DOUBLE',
} as const;

/** The columns of a month's clean Parquet file. */
export const TRIP_COLUMNS = { ...DIGESTED_TRIP_COLUMNS } as const;

type TripColumn = keyof typeof TRIP_COLUMNS;

export const TRIP_MEANINGS: Record<TripColumn | typeof COUNT_COLUMN, string> = {
  date: 'The local date of the start',
  start: 'The local time of the start',
  seconds: "The trip's length in seconds",
  bike: "The bike's number",
  origin: 'The code of the station that it left',
  destination: 'The code of the station at which it ended',
  reportedKilometres: 'The distance that the file reports',
  flights: 'The trips that the row stands for: 1, unless it is a total',
};

/** What a file's column can be read as. `start` and `end` are times of day, with or without `date` and `endDate` before them. */
export const TRIP_FIELDS = [
  ...(Object.keys(TRIP_COLUMNS) as TripColumn[]),
  ...(['year', 'month', 'day', 'end', 'endDate'] as const),
  ...(['originName', 'originLatitude', 'originLongitude'] as const),
  ...(['destinationName', 'destinationLatitude', 'destinationLongitude'] as const),
  COUNT_COLUMN,
] as const;

/** A trip that is longer than this, or of negative length, is counted and kept out of means. */
export const LONGEST_TRIP_SECONDS = 24 * 60 * 60;

/** The parts of a day, by their first and last hour. The night runs across midnight. */
export const BANDS = [
  { name: '06-09', first: 6, last: 9 },
  { name: '10-14', first: 10, last: 14 },
  { name: '15-19', first: 15, last: 19 },
  { name: '20-05', first: 20, last: 5 },
] as const;

export function bandOf(hour: number): string {
  return (BANDS.find(({ first, last }) => first <= hour && hour <= last) ?? BANDS[3]).name;
}

/** The other columns of the known layouts that single nobody out: the class of rider or bike, the trip's number, and its length again. */
export const HARMLESS_TRIP_SPARES =
  /^((user|member|subscription|subscriber|passholder|rideable|bike)type|membercasual|ismember|bikemodel|planduration|triproutecategory|(ride|trip|viaje|(01rentaldetails)?rental)id|idtrip|(mins|hrs|dias)viaje)$/;
