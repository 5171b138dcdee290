import type { Condition } from './condition.ts';
import type { FlightColumn } from '../flights/columns.ts';
import type { Route } from '../network/network.ts';
import type { Pattern } from './pattern.ts';
import type { Row } from './table.ts';

/** What a scan can tell about a flight: its clean columns, and a few that follow from them. */
export type FlightField = FlightColumn | 'originState' | 'destinationState' | 'month' | 'weekday' | 'hour';

export const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'] as const;

export interface ListQuery {
  /** Names of FlightFields or TripFields. Dates come as YYYY-MM-DD. */
  fields: readonly string[];
  where: Condition | null;
  /** Missing values come last. Ties, and all rows without this, go by month, time of departure and `fields`. */
  sort?: { field: string; descending: boolean };
  /** A hint: more rows may come. */
  limit?: number;
}

export const DELAY_CAUSES = ['carrierDelay', 'weatherDelay', 'nasDelay', 'securityDelay', 'lateAircraftDelay'] as const;

export const DELAY_FIGURES = [
  'flights',
  'meanDepartureDelay',
  'meanArrivalDelay',
  'medianDepartureDelay',
  'medianArrivalDelay',
  'p90DepartureDelay',
  'p90ArrivalDelay',
  'onTimeShare',
  'cancelledShare',
  ...DELAY_CAUSES,
] as const;

/** Of the time that the timetable gives an aircraft on the ground, this much is work and the rest is slack. */
export const TURNAROUND_MINUTES = 60;

/** The turnarounds of one carrier's aircraft at one airport. */
export interface Turnarounds {
  airport: string;
  carrier: string | null;
  turnarounds: number;
  /** How many of them passed on some delay. */
  delayedTurnarounds: number;
  inheritedMinutes: number;
  /** All minutes by which the departures after them were late. */
  departureMinutes: number;
  /** What the carriers themselves put down to a late aircraft, for the same departures. */
  reportedMinutes: number | null;
}

/** A motif in which each edge is a flight, or a trip. */
export interface MatchQuery {
  pattern: Pattern;
  distinct: boolean;
  /** For each edge of the pattern, a condition on its flight alone, whose fields have no `of`. */
  edgeFilters: (Condition | null)[];
  /** The conditions on airports and between edges. */
  where: Condition | null;
}

/** What can be asked of single flights and of single trips alike, answered from a period's Parquet files. */
export interface EdgeScans {
  /**
   * Sorted by origin and destination. A distance is the largest reported, and never derived.
   * Trips are counted in `flights`, those without both stations are left out, and their other figures are null.
   */
  routes(where?: Condition | null): Promise<Route[]>;
  list(query: ListQuery): AsyncIterable<Row[]>;
  count(where: Condition | null): Promise<number>;
  countMatches(query: MatchQuery): Promise<number>;
  /**
   * Sorted matches with a code for each named airport, and the given fields of named edges, as in `ab.date`.
   * `limit` is a hint: more rows may come.
   */
  matches(query: MatchQuery, fields: readonly { of: string; name: string }[], limit?: number): AsyncIterable<Row[]>;
}

export interface FlightScans extends EdgeScans {
  /** A row per group, sorted by `keys`, with those fields and the DELAY_FIGURES. */
  delays(keys: readonly FlightField[], where: Condition | null): Promise<Row[]>;
  /** Sorted by airport and carrier. */
  turnarounds(): Promise<Turnarounds[]>;
}
