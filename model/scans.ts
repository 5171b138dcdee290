import type { Route } from './network.ts';

/** The questions that need single flights, answered from a period's Parquet files. */
export interface FlightScans {
  /** Sorted by origin and destination. A distance is the largest reported, and never derived. */
  routes(): Promise<Route[]>;
}
