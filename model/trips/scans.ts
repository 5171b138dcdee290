import type { Condition } from '../query/condition.ts';
import type { Month } from '../calendar/month.ts';
import type { PeriodData } from '../query/period-data.ts';
import type { EdgeScans } from '../query/scans.ts';

/** Where one class of trips ends and the next begins. A value on a bound belongs to the class above. */
export const MINUTE_BOUNDS = [5, 10, 20, 45, 120] as const;
export const KILOMETRE_BOUNDS = [1, 2, 4] as const;

/** On a longer trip the bike mostly stands, and a few such trips would make a sound bike look slow. */
export const LONGEST_PACED_SECONDS = 3600;

/** What trips can be grouped by. A trip's month is its file's; its other times are those of its start. */
interface TripKeys {
  month: Month;
  bike: string | null;
  weekday: string | null;
  hour: number | null;
  /** How many of the MINUTE_BOUNDS the trip reaches; -1 for a negative length, and one more than all for over a day. */
  durationClass: number | null;
  /** How many of the KILOMETRE_BOUNDS the trip reaches, or -1 for a round trip. */
  distanceClass: number | null;
}

/** Sums over a group of trips. They are whole numbers, so that no order of adding changes them. */
export interface TripTotals {
  trips: number;
  roundTrips: number;
  withoutStations: number;
  over24Hours: number;
  negativeLength: number;
  /** The trips of a known length from 0 to 24 hours. Means are over these alone. */
  timedTrips: number;
  timedSeconds: number;
  /** Over all trips that are not of negative length, for rows that are totals rather than trips. */
  allSeconds: number;
  /** Distance is the straight line between the stations, or what a file without stations reports. */
  metres: number | null;
  /** The trips that took up to LONGEST_PACED_SECONDS and ended elsewhere, a known distance away. Only these have a speed. */
  pacedTrips: number;
  pacedSeconds: number;
  pacedMetres: number;
  /** As YYYY-MM-DD. */
  lastDate: string | null;
}

/** The signs by which a month's rows are told from real trips. */
export interface TripProfile {
  month: Month;
  trips: number;
  withStart: number;
  atMidnight: number;
  withStation: number;
  withLength: number;
  over24Hours: number;
  /** Trips that began outside the month. */
  strays: number;
  /** The rows that report both a distance and a length, their median speed, and how many of them have that speed. */
  withSpeed: number;
  kilometresPerHour: number | null;
  atThatSpeed: number;
}

/** One station in one band. A departure goes by the start of its trip, and an arrival by the end. */
interface StationBand {
  code: string;
  band: string | null;
  arrivals: number;
  departures: number;
}

export interface TripScans extends EdgeScans {
  /** A row per group, sorted by `keys` with missing values last. */
  totals<Key extends keyof TripKeys>(
    keys: readonly [Key, ...Key[]],
    where: Condition | null,
  ): Promise<(Pick<TripKeys, Key> & TripTotals)[]>;
  countBikes(where: Condition | null): Promise<number>;
  /** Sorted by month. */
  profiles(): Promise<TripProfile[]>;
  /** Sorted by station and band. A trip with one known station counts there. */
  stationBands(where: Condition | null): Promise<StationBand[]>;
}

export type TripData = PeriodData<TripScans>;
