import * as z from 'zod';
import { placeSchema } from '../network/reference.ts';
import { countSchema, monthSchema } from '../schema.ts';
import { type FlagValues, READING_FLAGS, type ReadOptions, storedName } from './reading-flags.ts';
import { SPARE_TYPES } from './spare-columns.ts';

export type { ReadLimits, ReadOptions } from './reading-flags.ts';

const STORED_VALUES: Record<keyof FlagValues, z.ZodType> = {
  text: z.string(),
  month: monthSchema,
  percent: z.coerce.number(),
  count: z.number(),
  fields: z.record(z.string(), z.string()),
  headers: z.array(z.string()),
};

function storedShape(areLimits: boolean): Record<string, z.ZodType> {
  return Object.fromEntries(
    READING_FLAGS.filter(({ limit }) => Boolean(limit) === areLimits).map((flag) => [
      storedName(flag),
      (typeof flag.takes === 'string' ? STORED_VALUES[flag.takes] : z.enum(flag.takes)).optional(),
    ]),
  );
}

export const readOptionsSchema = z.object({
  ...storedShape(false),
  limits: z.object(storedShape(true)).optional(),
}) as z.ZodType<ReadOptions, ReadOptions>;

const rowCountsSchema = z.object({
  read: countSchema,
  accepted: countSchema,
  rejected: countSchema,
  /** Rows of other months than the one that `--month` selects. */
  otherMonths: countSchema,
  /** Rows that add up other rows, or are the same flight as another. */
  repeated: countSchema,
});

const usedColumnSchema = z.object({
  field: z.string(),
  /** The header, or the value where one holds for all rows. */
  column: z.string(),
  /** How the column was chosen: by a known name, by its name's meaning and its values, or by `--column`. Or where the value came from. */
  by: z.enum(['name', 'meaning', 'flag', 'set', 'folder', 'title', 'derived']),
  /** The unit that the values were converted from. */
  unit: z.string().optional(),
});

export const columnAccountSchema = z.object({
  used: z.array(usedColumnSchema),
  unused: z.array(z.string()),
  /** Further unused columns, which a known layout always has. */
  usualSpares: z.array(z.string()),
  /** The unused columns that are not kept either. They are in neither list above. A reader that kept no spare columns did not write this. */
  withheld: z.array(z.string()).optional(),
  /** The spare columns whose names are not their headers, each as `Flights as Flights_2`. */
  renamed: z.array(z.string()).optional(),
});

const tableReportSchema = rowCountsSchema.extend({
  file: z.string(),
  layout: z.string(),
  /** Whole sentences, one for each thing that was inferred: encoding, date order, a stand-in column. */
  guesses: z.array(z.string()),
  /** Readings of 0.1.0 lack this and the next. */
  columns: columnAccountSchema.optional(),
  /** Whether a reference list gave any row one of its values. */
  usedReference: z.boolean().optional(),
});

const columnQualitySchema = z.object({
  column: z.string(),
  /** Whether any table of the month has this column. */
  inFile: z.boolean(),
  /** Values that the file left empty or lacks. */
  missing: z.number(),
  /** Values that could not be read and became null. */
  bad: z.number(),
});

export const monthSummarySchema = z.object({
  month: monthSchema,
  /** Which of the delivery's parts have rows of the month, by position. */
  parts: z.array(countSchema),
  /** The number of flights, or of trips. It is the number of rows, unless the month holds totals. */
  flights: countSchema,
  /** Those of them that have both ends, and so are in the graph. */
  edges: countSchema,
  /** Set when the month holds totals: some or all of its rows stand for a number of flights, which their column `flights` gives. */
  totals: z.object({ rows: countSchema }).optional(),
  /** The places that the month's files themselves describe, sorted by code. */
  places: z.array(placeSchema),
  /** The days of the month that have a row, ascending. Empty when the rows have no day. Rows that began in another month do not count. */
  days: z.array(countSchema),
  /** A digest of the clean rows that ignores their order, and the columns added since 0.2.0. If it is equal, so are the flights. */
  content: z.string(),
  /** The same over every column. It is absent while no added column has a value, so read it with `fullDigestOf`. */
  fullContent: z.string().optional(),
  /** True when its rows are too few, and on too few days, to be a month, and its kind keeps such rows apart. */
  stray: z.boolean(),
  /** Set when parts of the delivery look like copies, and no key tells which rows are the same: a clause that names them. */
  overlap: z.string().nullable(),
  quality: z.array(columnQualitySchema),
  /** Absent if the reader kept none of any file. */
  spares: z.array(z.object({ name: z.string(), type: z.enum(SPARE_TYPES), header: z.string().optional() })).optional(),
});

export const readingReportSchema = rowCountsSchema.extend({
  tables: z.array(tableReportSchema),
  /** Whole sentences, such as the places that no reference table knows. */
  warnings: z.array(z.string()),
  /** Set when too many rows were rejected: a whole message. Nothing of such a delivery is published. */
  refusal: z.string().nullable(),
  /** Set when too many messages were rejected: a whole message. The others are published, since nobody can mend a topic. */
  failure: z.string().optional(),
});

/** Every row read is in exactly one of the other four counts. */
export type RowCounts = z.infer<typeof rowCountsSchema>;

/** One table that was read: a file, or a member of a zip. */
export type TableReport = z.infer<typeof tableReportSchema>;

/** What became of each column of a table. */
export type ColumnAccount = z.infer<typeof columnAccountSchema>;
export type UsedColumn = z.infer<typeof usedColumnSchema>;
export type MatchedBy = UsedColumn['by'];

export type ColumnQuality = z.infer<typeof columnQualitySchema>;
export type MonthSummary = z.infer<typeof monthSummarySchema>;

/** What the reader found in a delivery, apart from its months. */
export type ReadingReport = z.infer<typeof readingReportSchema>;
