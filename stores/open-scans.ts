import type { KindName } from '../model/kinds.ts';
import type { FlightScans } from '../model/scans.ts';
import type { TripScans } from '../model/trip-scans.ts';
import type { Closable, ScanSource } from './scans/edge-scans.ts';

/** The scans of each kind. They bring DuckDB with them, so they are imported only when asked for. */
export const OPEN_SCANS = {
  flights: async (source: ScanSource): Promise<Closable<FlightScans>> =>
    (await import('./scans/flight-scans.ts')).openFlightScans(source),
  trips: async (source: ScanSource): Promise<Closable<TripScans>> =>
    (await import('./scans/trip-scans.ts')).openTripScans(source),
} satisfies Record<KindName, unknown>;
