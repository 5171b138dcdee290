import type { KindName } from '../../model/kinds.ts';
import type { FlightScans } from '../../model/query/scans.ts';
import type { TripScans } from '../../model/trips/scans.ts';
import type { Closable, ScanInput } from './edge-scans.ts';

/** The scans of each kind. They bring DuckDB with them, so they are imported only when asked for. */
export const OPEN_SCANS = {
  flights: async (source: ScanInput): Promise<Closable<FlightScans>> =>
    (await import('./flights/scans.ts')).openFlightScans(source),
  trips: async (source: ScanInput): Promise<Closable<TripScans>> =>
    (await import('./trips/scans.ts')).openTripScans(source),
} satisfies Record<KindName, unknown>;
