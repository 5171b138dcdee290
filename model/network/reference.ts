import * as z from 'zod';
import { versionedSchema } from '../records/format-version.ts';
import type { Place } from './network.ts';

export const placeSchema = z.object({
  code: z.string(),
  name: z.string().nullable(),
  city: z.string().nullable(),
  state: z.string().nullable(),
  latitude: z.number().nullable(),
  longitude: z.number().nullable(),
  timeZone: z.string().nullable(),
}) satisfies z.ZodType<Place>;

const referenceAirportSchema = placeSchema.extend({
  /** BTS's five-digit ID, which stays when a code changes. A user's own list may have none. */
  id: z.number().nullable(),
  /** Set on a code that the airport no longer has. It names the airport in old files, and its ID never resolves to it. */
  former: z.boolean().optional(),
});

const importedReferenceSchema = z.object({
  airports: z.array(referenceAirportSchema),
  carriers: z.array(z.object({ code: z.string(), name: z.string() })),
  stations: z.array(placeSchema),
});

export const storedReferenceSchema = versionedSchema.extend({ version: z.string(), table: importedReferenceSchema });

export type ReferenceAirport = z.infer<typeof referenceAirportSchema>;

/** What a dataset has imported with `flightgraph reference`. It is laid over the table that ships with flightgraph. */
export type ImportedReference = z.infer<typeof importedReferenceSchema>;

export type StoredReference = z.infer<typeof storedReferenceSchema>;

export const NOTHING_IMPORTED: ImportedReference = { airports: [], carriers: [], stations: [] };
