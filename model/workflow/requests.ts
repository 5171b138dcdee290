// The arguments of the workflows. Running workflows and schedules hold those of earlier releases, which must still fit.
import * as z from 'zod';
import { deliverySchema } from '../records/delivery.ts';
import { readOptionsSchema } from '../records/reading.ts';
import { datasetSchema, monthSchema, periodSchema, switchSchema } from '../schema.ts';
import { ONLY_CHOICES, SCHEDULED_PERIODS } from './choices.ts';
import type { ReadSummary } from './read-summary.ts';
import { failureSchema } from '../ledger/ledger.ts';
import { JOB_PREFIXES, type JobType } from './jobs.ts';

export const DEFAULT_RETRY_FOR_MS = 600_000;
export const DEFAULT_CONCURRENCY = 2;

/** Keeps a workflow's history far below Temporal's limit, and the ledger small. */
export const DEFAULT_PAGE_SIZE = 500;

const flag = switchSchema.optional();
const milliseconds = z.number().nonnegative().optional();

/** An id becomes part of a key in the bucket. */
const deliveryId = z.string().regex(/^[\w-]+$/, 'expected the id of a delivery');

const scope = z.object({
  dataset: datasetSchema,
  /** How long a stage may fail without progress before it waits for an operator. */
  retryForMs: milliseconds,
  /** How long it then waits. */
  waitForMs: milliseconds,
});

export const deliveryRequest = scope.extend({
  delivery: deliveryId,
  load: z.boolean(),
  /** For a caller that loads the months itself: a workflow that outlives it by waiting for an operator loads them. */
  loadIfLate: flag,
  /** Narrows a second reading of an accepted delivery to these months. */
  period: periodSchema.optional(),
});

export const appendRequest = scope.extend({ deliveries: z.array(deliveryId), load: z.boolean() });

export const monthRequest = scope.extend({
  month: monthSchema,
  /** Loads the month again even when the graph has it. */
  redo: flag,
  /** Loads it again if its single edges lack a property. Only `upgrade` asks, since that takes as long as the first load. */
  renewsEdges: flag,
});

export const analyzeRequest = scope.extend({
  /** Absent for everything loaded. */
  period: periodSchema.optional(),
  /** Archives nothing when the period's latest run saw the same data. */
  ifChanged: flag,
  /** Set by a month's workflow. If the month before is yet to be loaded, its workflow brings this month's run up to date. */
  afterLoad: flag,
});

/** Set when a schedule's run is made up for an earlier month. It leaves the months after that one alone. */
const asOf = monthSchema.optional();

export const analyzeLatestRequest = scope.extend({ periods: z.array(z.enum(SCHEDULED_PERIODS)), asOf });

export const analyzeMonthsRequest = analyzeRequest.pick({ dataset: true, retryForMs: true, period: true }).extend({
  /** Takes the periods whose newest run is out of date, in place of the loaded months. */
  stale: flag,
});

export const downloadRequest = scope.extend({
  /** Without it, a download asks for the months that the dataset lacks, and a backfill takes every month of the ledger. */
  period: periodSchema.optional(),
  /** The address of the command that started it. Without it, the worker's counts. */
  btsUrl: z.string().optional(),
  /** Asks again for the months that have a file, in case BTS has replaced it. */
  refresh: flag,
  asOf,
});

export const backfillRequest = downloadRequest.extend({
  only: z.enum(ONLY_CHOICES),
  /** Absent to leave each month as the ledger has it. */
  routesOnly: flag,
  /** Accepts the deliveries that are held in the period, and brings back its removed months. */
  force: flag,
  download: flag,
  concurrency: z.int().positive().optional(),
  /** How to read the objects in raw/ that are new, or were refused under other flags. */
  read: readOptionsSchema.optional(),
  /** The new objects in raw/ are pieces, which add to their months. BTS's zips are whole months all the same. */
  append: flag,
  /** The address of a source, whose new items are copied into raw/ first. */
  source: z.string().optional(),
  /** A glob that narrows an S3 source. */
  match: z.string().optional(),
  /** At the end, what has been superseded for this long is deleted. */
  retainMs: milliseconds,
  /** How many deliveries are read before the workflow continues as new, and what it then carries over. */
  pageSize: z.int().positive().optional(),
  readSoFar: z.custom<ReadSummary>().optional(),
  copiedUpTo: z.string().optional(),
});

export const sourceBackfillRequest = backfillRequest.required({ source: true });

export const copyRequest = scope.extend({
  /** The id that the delivery is to have. Further pieces each get the next millisecond. */
  delivery: deliveryId,
  addresses: z.array(z.string()).min(1),
  match: z.string().optional(),
  flags: deliverySchema.pick({ read: true, load: true, force: true, routesOnly: true, append: true }),
});

export const upgradeRequest = scope.extend({
  /** Also reads the outdated months again. Without it, only the migrations run. */
  reread: flag,
  readSoFar: z.custom<ReadSummary>().optional(),
});

const jobStart = z.object({
  type: z.enum(Object.keys(JOB_PREFIXES) as JobType[]),
  what: z.string(),
  request: scope.extend({ btsUrl: z.string().optional() }).loose(),
});

/** A failure, with the job that does the work again. */
export const failedWork = scope.extend({ period: z.string().optional(), failure: failureSchema, again: jobStart });

export const resumeRequest = scope.extend({
  /** With it, a month that waits runs only its failed stage again. Without it, the month is planned again. */
  isRetry: flag,
  months: z.array(monthSchema),
  deliveries: z.array(deliveryRequest.pick({ delivery: true, load: true })).optional(),
  /** The ids of workflows that wait with failed work. */
  waiting: z.array(z.string()).optional(),
  downloads: z.array(jobStart).optional(),
});

export type Scope = z.infer<typeof scope>;
export type DeliveryRequest = z.infer<typeof deliveryRequest>;
export type AppendRequest = z.infer<typeof appendRequest>;
export type MonthRequest = z.infer<typeof monthRequest>;
export type AnalyzeRequest = z.infer<typeof analyzeRequest>;
export type AnalyzeLatestRequest = z.infer<typeof analyzeLatestRequest>;
export type AnalyzeMonthsRequest = z.infer<typeof analyzeMonthsRequest>;
export type JobStart = z.infer<typeof jobStart>;
export type FailedWork = z.infer<typeof failedWork>;
export type ResumeRequest = z.infer<typeof resumeRequest>;
export type DownloadRequest = z.infer<typeof downloadRequest>;
export type BackfillRequest = z.infer<typeof backfillRequest>;
export type SourceBackfillRequest = z.infer<typeof sourceBackfillRequest>;
export type UpgradeRequest = z.infer<typeof upgradeRequest>;
export type CopyRequest = z.infer<typeof copyRequest>;

/** What the stages after `plan` are given: the id of the load that it opened. */
export type LoadRequest = MonthRequest & { load: string };

/** `stamp` makes a second attempt write the same run. */
export type ArchiveRequest = AnalyzeRequest & { stamp: string; workflowId?: string };
