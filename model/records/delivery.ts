import * as z from 'zod';
import { sumOf } from '../../util/arithmetic.ts';
import type { PartialMonth } from '../calendar/coverage.ts';
import { countSchema, kindSchema, switchSchema, versionedSchema } from '../schema.ts';
import { monthSummarySchema, readingReportSchema, readOptionsSchema } from './reading.ts';

const partSchema = z.object({
  key: z.string(),
  name: z.string(),
  sha256: z.string().optional(),
  etag: z.string().optional(),
  size: countSchema.optional(),
});

export const deliverySchema = versionedSchema.extend({
  id: z.string(),
  dataset: z.string(),
  parts: z.array(partSchema),
  read: readOptionsSchema,
  /** False for an upload, whose months wait for a backfill or the schedule. */
  load: z.boolean(),
  force: switchSchema,
  /** Null leaves each month as it is. */
  routesOnly: switchSchema.nullable(),
  /** Its rows are added to their months, and do not replace them. */
  append: z.boolean().optional(),
  /** Where it was found: `raw/NAME`, or an address in a source. A later delivery of the same origin is its new version. */
  origin: z.string().optional(),
  /** Set if its files were found one by one, and then seen to be parts: the deliveries whose place it took. */
  joined: z.array(z.string()).optional(),
  /** What it was before it took those in. */
  alone: z.object({ parts: z.array(partSchema), origin: z.string().optional() }).optional(),
  /** Why its files may not be parts after all. */
  doubt: z.string().optional(),
});

const storedObjectSchema = z.object({ key: z.string(), size: countSchema, sha256: z.string() });
const pinnedPartSchema = storedObjectSchema.extend({ name: z.string(), etag: z.string() });

const readingIdentitySchema = versionedSchema.extend({
  /** A digest of the parts, the flags, the reader's version and the reference version. */
  reading: z.string(),
  kind: kindSchema,
  readerVersion: z.number(),
  referenceVersion: z.string(),
  options: readOptionsSchema,
  /** The parts that were read, each with the number of its rejected rows. */
  sources: z.array(pinnedPartSchema.extend({ rejected: countSchema })),
  report: readingReportSchema,
  rejects: storedObjectSchema.nullable(),
});

export const readingManifestSchema = readingIdentitySchema.extend({
  months: z.array(monthSummarySchema.omit({ quality: true, places: true, spares: true })),
});

export const partialMonthSchema = z.object({
  partialThrough: z.string(),
  missingDays: z.string().nullable(),
}) satisfies z.ZodType<PartialMonth>;

export const monthManifestSchema = readingIdentitySchema.extend({
  ...monthSummarySchema.shape,
  parquet: storedObjectSchema,
  /** For a month that is joined from pieces: their readings, which keep the rejects. */
  pieces: z.array(z.string()).optional(),
  /** Set only for pieces, so read it with `partialIn`. */
  partial: partialMonthSchema.optional(),
});

/** One file of a delivery. It lacks a hash if it was found in raw/ and has never been read. */
export type Part = z.infer<typeof partSchema>;

/** The files of one `ingest` or `upload` with their flags, or what a backfill found in one place. Once it is decided on, only its flags can change. */
export type Delivery = z.infer<typeof deliverySchema>;

export type StoredObject = z.infer<typeof storedObjectSchema>;

/** A part whose bytes have been seen, so that a later stage can tell if they have changed. */
export type PinnedPart = z.infer<typeof pinnedPartSchema>;

/** The result of transforming a delivery. Deliveries of the same files with the same flags share one. */
export type ReadingManifest = z.infer<typeof readingManifestSchema>;

/** One month of a reading. Its `sources` are only those with rows of the month. */
export type MonthManifest = z.infer<typeof monthManifestSchema>;

/** A rejected row may have no month, so a month counts all that were rejected in its files. */
export function rejectedIn(parts: readonly { rejected: number }[]): number {
  return sumOf(parts, ({ rejected }) => rejected);
}
