import type { Place, RouteSums } from '../network/network.ts';
import type { Condition } from '../query/condition.ts';
import type { PeriodData } from '../query/period-data.ts';
import type { EdgeScans } from '../query/scans.ts';
import type { Row } from '../query/table.ts';
import type { FlightColumn } from './columns.ts';

/** What a scan can tell about a flight: its clean and spare columns, and a few that follow from them. */
export type FlightField =
  FlightColumn | 'originState' | 'destinationState' | 'month' | 'weekday' | 'hour' | (string & {});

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
  'meanDepartureMinutesLate',
  'meanArrivalMinutesLate',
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

/** What one carrier flew. Flights without a carrier make a group of their own. */
type CarrierTotals = Record<'flights' | 'airports' | 'routes', number> & RouteSums & { carrier: string | null };

export interface FlightScans extends EdgeScans {
  /** A row per group, sorted by `keys`, with those fields and the DELAY_FIGURES. */
  delays(keys: readonly FlightField[], where: Condition | null): Promise<Row[]>;
  /** How many flights had each whole minute of a delay, ascending. */
  delayMinutes(column: 'departureDelay' | 'arrivalDelay', where: Condition | null): Promise<Row[]>;
  /** Sorted by carrier. */
  carriers(where?: Condition | null): Promise<CarrierTotals[]>;
  /**
   * The flights that have both scheduled times, by the time zones of `airports`, in order of time. Each has its ends and these
   * fields, and in `departs` and `arrives` the minutes since 1970.
   */
  timetable(fields: readonly FlightField[], where: Condition | null, airports: readonly Place[]): Promise<Row[]>;
  /** Sorted by airport and carrier. */
  turnarounds(): Promise<Turnarounds[]>;
}

export type FlightData = PeriodData<FlightScans>;
