import type { Place } from './network.ts';

export interface ReferenceAirport extends Place {
  /** BTS's five-digit ID, which stays when a code changes. A user's own list may have none. */
  id: number | null;
  /** Set on a code that the airport no longer has. It names the airport in old files, and its ID never resolves to it. */
  former?: boolean;
}

/** What a dataset has imported with `flightgraph reference`. It is laid over the table that ships with flightgraph. */
export interface ImportedReference {
  airports: ReferenceAirport[];
  carriers: { code: string; name: string }[];
  stations: Place[];
}

export const NOTHING_IMPORTED: ImportedReference = { airports: [], carriers: [], stations: [] };
