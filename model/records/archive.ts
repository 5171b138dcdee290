import * as z from 'zod';
import { countSchema, monthSchema, versionedSchema } from '../schema.ts';
import { partialIn } from './clean-files.ts';
import { type MonthManifest, partialMonthSchema, rejectedIn } from './delivery.ts';
import { columnAccountSchema, monthSummarySchema } from './reading.ts';

const runRowSchema = z.object({ run: z.string(), period: z.string(), createdAt: z.string() });

const runInputSchema = z.object({
  month: monthSchema,
  load: z.string(),
  flights: countSchema,
  /** For a month of totals. */
  totals: monthSummarySchema.shape.totals,
  rejected: countSchema,
  content: z.string(),
  fullContent: z.string().optional(),
  parquet: z.object({ key: z.string(), sha256: z.string() }),
  sources: z.array(
    z.object({ name: z.string(), key: z.string(), size: countSchema, sha256: z.string(), rejected: countSchema }),
  ),
  /** For a month that lacks days. */
  partial: partialMonthSchema.optional(),
  /** What became of the columns of each table in those files. Runs of 0.1.0 lack it. */
  tables: z.array(z.object({ file: z.string(), columns: columnAccountSchema })).optional(),
});

const runResultSchema = z.object({
  name: z.string(),
  analysis: z.string(),
  /** For a question of the dataset's own: the text that ran. */
  statement: z.string().optional(),
  parameters: z.record(z.string(), z.unknown()),
  columns: z.array(z.string()),
  rows: countSchema,
  notes: z.array(z.string()),
  /** SHA-256 by file name. */
  files: z.record(z.string(), z.string()),
});

export const runManifestSchema = versionedSchema.extend({
  ...runRowSchema.shape,
  version: z.string(),
  dataset: z.string(),
  /** The workflow that made it. Runs before 0.3.0 lack it. */
  workflowId: z.string().optional(),
  times: z.string(),
  missingMonths: z.array(monthSchema),
  referenceVersion: z.string(),
  inputs: z.array(runInputSchema),
  /** A digest of the months of the period before, with which it compares its own. Runs before 0.3.0 lack it. */
  sawBefore: z.string().optional(),
  results: z.array(runResultSchema),
  skipped: z.array(z.object({ name: z.string(), statement: z.string().optional(), reason: z.string() })),
  /** The SHA-256 of report.html. The report is made from the rest of the manifest, which then lacks it. */
  report: z.string().optional(),
  /** Set when the report could not be made. report.html then says only that. */
  reportError: z.string().optional(),
});

/** With digests of the months that the run saw, in its period and in that before. */
const indexedRunSchema = runRowSchema.extend({ saw: z.string().optional(), sawBefore: z.string().optional() });

/** The list from which the archive's index page is made. */
export const runIndexSchema = versionedSchema.extend({ runs: z.array(indexedRunSchema) });

export type IndexedRun = z.infer<typeof indexedRunSchema>;

/** A run is `stale` if a month that it covers or compares itself with has been loaded, corrected or removed since. */
export type ListedRun = RunRow & { stale: boolean };

export type RunRow = z.infer<typeof runRowSchema>;

/** The data that a run saw of one month. */
export type RunInput = z.infer<typeof runInputSchema>;

export type RunResult = z.infer<typeof runResultSchema>;

/** Written last: a run without its manifest does not exist. */
export type RunManifest = z.infer<typeof runManifestSchema>;

/** What the analyze workflow gives back. */
export type MadeRun = RunRow & Pick<RunManifest, 'reportError'> & { questionErrors?: string[] };

const MOST_ERRORS = 10;

/** A sentence on each of the dataset's own questions that a run lacks. */
export function questionErrorsIn({ period, skipped }: RunManifest): Pick<MadeRun, 'questionErrors'> {
  const failed = skipped.filter(({ statement }) => statement !== undefined).slice(0, MOST_ERRORS);
  const errors = failed.map(
    ({ name, reason }) => `The run of ${period} lacks the question ${name}: ${reason.slice(0, 1000)}`,
  );
  return errors.length > 0 ? { questionErrors: errors } : {};
}

export function runInputOf(load: string, manifest: MonthManifest): RunInput {
  const { month, flights, totals, content, fullContent, parquet, sources, report } = manifest;
  return {
    month,
    load,
    flights,
    totals,
    rejected: rejectedIn(sources),
    content,
    fullContent,
    parquet: { key: parquet.key, sha256: parquet.sha256 },
    sources: sources.map(({ name, key, size, sha256, rejected }) => ({ name, key, size, sha256, rejected })),
    partial: partialIn(manifest),
    tables: report.tables.flatMap(({ file, columns }) =>
      columns && sources.some(({ name }) => `${file}/`.startsWith(`${name}/`)) ? [{ file, columns }] : [],
    ),
  };
}
