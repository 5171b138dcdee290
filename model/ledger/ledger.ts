// The stored form of the ledger. `--help` must not load its schemas, so what reads and changes a ledger is in entries.ts.
import * as z from 'zod';
import type { Month } from '../calendar/month.ts';
import { countSchema, FORMAT_VERSION, kindSchema, monthSchema, switchSchema, versionedSchema } from '../schema.ts';
import { MIGRATIONS } from '../upgrade.ts';
import { readOptionsSchema } from '../records/reading.ts';

const deliveredMonthSchema = z.object({
  delivery: z.string(),
  reading: z.string(),
  files: z.array(z.string()),
  content: z.string(),
  fullContent: z.string().optional(),
  flights: countSchema,
  /** Rows rejected in those files. */
  rejected: countSchema,
  days: z.array(countSchema),
  /** Its rows are totals, each of which stands for many. */
  totals: z.boolean().optional(),
  /** It came with --append, and so is a piece of its month. */
  appended: z.boolean().optional(),
  /** A piece is replaced by the next version of its origin. */
  origin: z.string().optional(),
  /** For a piece: how many of its flights the month had when it came. */
  repeated: countSchema.optional(),
  /** For a piece of a stream: its few rows look like those of another piece, and are other rows all the same. */
  onlyAlike: z.boolean().optional(),
  /** For a whole month that took the place of pieces, so that a further piece comes late: a mark of each one's rows. */
  tookOver: z.array(z.string()).optional(),
});

const acceptedMonthSchema = deliveredMonthSchema.extend({
  /** A sentence on the delivery whose place it took. */
  replaced: z.string().optional(),
  /** Oldest first. With them, the other fields describe the pieces together, and `delivery` is the newest. */
  pieces: z.array(deliveredMonthSchema).optional(),
  /** Set while it is not known how many flights the pieces share, so that `flights` may be too high. Joining them counts. */
  isUncounted: z.boolean().optional(),
});

const holdSchema = deliveredMonthSchema.extend({
  stray: z.boolean(),
  message: z.string(),
  /** It came without --append, and has flights that its month lacks. Only a delivery that has them too ends its hold. */
  isPart: z.boolean().optional(),
  /** For strays: their month has its own file, which lacks some of them. So they need a decision. */
  isLacked: z.boolean().optional(),
  /** It looks like a copy of an earlier piece of its name, and replaces that if it is forced. */
  isCorrection: z.boolean().optional(),
  /** The user's checks that hold it. */
  checks: z.array(z.string()).optional(),
});

export const failureSchema = z.object({
  stage: z.string(),
  error: z.string(),
  workflowId: z.string(),
  /** True when trying again with nothing changed cannot help. */
  permanent: z.boolean().optional(),
  /** How far the stage had come, such as `40%`. */
  progress: z.string().optional(),
  /** For a download: the flags of its backfill, which `retry` uses again. */
  flags: z.object({ routesOnly: switchSchema, append: switchSchema, read: readOptionsSchema }).partial().optional(),
});

const monthEntrySchema = z.object({
  accepted: acceptedMonthSchema.nullable(),
  held: z.array(holdSchema),
  routesOnly: switchSchema,
  /** The stamp of the removal. Only a later delivery brings the month back. */
  removed: z.string().nullable(),
  failure: failureSchema.nullable(),
  /** The full digest of what the graph was last set to hold, or null for none. It tells a lost month from one that waits. */
  planned: z.string().nullable().optional(),
  /** The same of what the dataset's hook was last told of, and how many changes that made. A rebuild leaves it as it is. */
  told: z.object({ digest: z.string().nullable(), changes: countSchema }).optional(),
  /** The latest deliveries that --force took in though checks had failed. */
  forced: z.array(z.object({ delivery: z.string(), checks: z.array(z.string()) })).optional(),
});

const checkedMonthSchema = z.object({
  /** The month's states: before the pieces that were checked together, and before and after this delivery. */
  base: z.string(),
  from: z.string(),
  to: z.string(),
  /** The checks that failed, and a sentence on each of them and on each that only warns. */
  failed: z.array(z.string()),
  faults: z.array(z.string()),
  warnings: z.array(z.string()),
});

const openDeliverySchema = z.object({
  files: z.array(z.string()),
  failure: failureSchema.nullable(),
  /** Set when the job that was to read it was cancelled. It waits for the next backfill. */
  isPostponed: z.boolean().optional(),
  /** Set when it was read and refused, so that its rejects can be found. */
  reading: z.string().optional(),
  /** What the user's checks made of each month that it changes. `checks` is a digest of their texts. */
  checked: z.object({ checks: z.string(), months: z.record(monthSchema, checkedMonthSchema.optional()) }).optional(),
});

export const ledgerSchema = versionedSchema.extend({
  dataset: z.string(),
  kind: kindSchema.nullable(),
  months: z.record(monthSchema, monthEntrySchema.optional()),
  deliveries: z.record(z.string(), openDeliverySchema.optional()),
  /** The latest deliveries that were withdrawn unread. A backfill that has already listed one must pass over it. */
  withdrawn: z.array(z.string()).optional(),
  /** While `prune` deletes files, and until this time at the latest, no stage may come to rely on one. */
  pruning: z.object({ id: z.string(), until: z.number() }).optional(),
  /** The migrations that are done, or that the dataset never needed. */
  migrations: z.array(z.string()).optional(),
});

/** One delivery's rows for one month. */
export type DeliveredMonth = z.infer<typeof deliveredMonthSchema>;

/** A month's rows: those of one delivery, or of several pieces. */
export type AcceptedMonth = z.infer<typeof acceptedMonthSchema>;

export type Hold = z.infer<typeof holdSchema>;
export type CheckedMonth = z.infer<typeof checkedMonthSchema>;
export type Failure = z.infer<typeof failureSchema>;
export type FailureSubject = { month: Month } | { delivery: string };
export type MonthEntry = z.infer<typeof monthEntrySchema>;

/** A delivery whose months are not in the ledger yet. */
export type OpenDelivery = z.infer<typeof openDeliverySchema>;

/** What a dataset's graph should hold. Everything that loads or reports plans from this one object. */
export type Ledger = z.infer<typeof ledgerSchema>;

export function emptyLedger(dataset: string): Ledger {
  return { format: FORMAT_VERSION, dataset, kind: null, months: {}, deliveries: {}, migrations: [...MIGRATIONS] };
}

/** A held delivery's rows, without what is known of its hold. */
export function deliveredIn(hold: Hold): DeliveredMonth {
  return deliveredMonthSchema.parse(hold);
}
