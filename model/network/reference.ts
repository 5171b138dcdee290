import * as z from 'zod';
import type { Month } from '../calendar/month.ts';
import { versionedSchema } from '../schema.ts';
import type { Place } from './network.ts';

export const placeSchema = z.object({
  code: z.string(),
  name: z.string().nullable(),
  city: z.string().nullable(),
  state: z.string().nullable(),
  latitude: z.number().nullable(),
  longitude: z.number().nullable(),
  timeZone: z.string().nullable(),
  country: z.string().nullable().optional(),
  icao: z.string().nullable().optional(),
}) satisfies z.ZodType<Place>;

const referenceAirportSchema = placeSchema.extend({
  /** BTS's five-digit ID, which stays when a code changes. A user's own list may have none. */
  id: z.number().nullable(),
  /** Set on a code that the airport no longer has. It names the airport in old files, and its ID never resolves to it. */
  former: z.boolean().optional(),
});

const listedStationSchema = placeSchema.pick({ name: true, latitude: true, longitude: true }).extend({
  /** Its value in each column that may hold the code which trips use, by header. */
  codes: z.record(z.string(), z.string()),
});

const stationListSchema = z.object({
  file: z.string(),
  /** The headers that are known names of a code. */
  codeColumns: z.array(z.string()),
  /** The header that the user named as the code's. Without it, each month's trips choose. */
  joinOn: z.string().optional(),
  /** Its one code may be from the wrong column of its file, so a station leaves it when it is imported again. */
  isUnchecked: z.boolean().optional(),
  stations: z.array(listedStationSchema),
});

const importedReferenceSchema = z.object({
  airports: z.array(referenceAirportSchema),
  carriers: z.array(z.object({ code: z.string(), name: z.string() })),
  /** Empty, but in what 0.1.0 imported. A migration moves those into `stationLists`. */
  stations: z.array(placeSchema),
  /** The oldest first. */
  stationLists: z.array(stationListSchema).optional(),
});

export const storedReferenceSchema = versionedSchema.extend({ version: z.string(), table: importedReferenceSchema });

export type ListedStation = z.infer<typeof listedStationSchema>;
export type StationList = z.infer<typeof stationListSchema>;
export type ReferenceAirport = z.infer<typeof referenceAirportSchema>;

/** What a dataset has imported with `flightgraph reference`. It is laid over the table that ships with flightgraph. */
export type ImportedReference = z.infer<typeof importedReferenceSchema>;

export type StoredReference = z.infer<typeof storedReferenceSchema>;

export const NOTHING_IMPORTED: ImportedReference = { airports: [], carriers: [], stations: [] };

/** How a list fits the places that some months' rows name. */
export interface ListMatch {
  file: string;
  months: Month[];
  /** The list is used only if `joined`. It is `ambiguous` or `contradicted` when the user has to name the code's column. */
  verdict: 'joined' | 'unmatched' | 'ambiguous' | 'contradicted';
  /** The columns that it was joined on. */
  columns: string[];
  places: number;
  matched: number;
  message: string;
}

/** Whether there is a list whose code is settled only against the months that are loaded. */
export function hasListsToJoin({ stationLists = [] }: ImportedReference): boolean {
  return stationLists.length > 0;
}
