// What each method of the client takes. A command's parser refuses an unknown flag, and a program needs the same care.
import * as z from 'zod';
import { UsageError } from '../model/errors.ts';
import { suggest } from '../util/suggest.ts';
import { backfillOptions, downloadOptions } from './backfill.ts';
import { deliverOptions } from './deliver.ts';
import { checkOptions, exportFlags, referenceOptions, sqlFlags, workflowOptions } from './options.ts';
import { fileOptions } from './quick-look/options.ts';
import { scheduleSettings } from './schedules.ts';
import { addCheckOptions } from './steps/checks.ts';
import { hookOptions } from './steps/hook.ts';
import { addOptions } from './steps/stored.ts';
import { pruneOptions } from './prune.ts';

const [text, toggle] = [z.string().optional(), z.boolean().optional()];
const aFunction = z.custom((value) => typeof value === 'function', 'must be a function.').optional();

const common = z.object({
  /** Another dataset than the client's, for this call. */
  dataset: text,
  /** A method gives rows and prints nothing, so this changes nothing. */
  format: z.enum(['table', 'json', 'csv']).optional(),
  /** Makes the call throw the signal's reason. A job that it has started goes on. */
  signal: z.instanceof(AbortSignal, { error: 'must be an AbortSignal.' }).optional(),
});

export type CommonOptions = z.infer<typeof common>;

const ofPeriod = common.extend({ period: text });
const ofData = ofPeriod.extend({ ...fileOptions.shape, carrier: text });
const running = common.extend(workflowOptions.shape);

const METHODS = {
  Flightgraph: z.object({
    dataset: text,
    env: z.custom((value) => typeof value === 'object' && value !== null, 'must be an object.').optional(),
    onMessage: aFunction,
    onProgress: aFunction,
  }),
  ingest: common.extend({ ...deliverOptions.shape, dryRun: toggle }),
  upload: common.extend(deliverOptions.omit({ routesOnly: true }).shape),
  download: common.extend(downloadOptions.shape),
  backfill: common.extend({ ...backfillOptions.shape, dryRun: toggle }),
  status: common.extend({ check: toggle }),
  pieces: common,
  retry: running,
  remove: running,
  reference: common.extend(referenceOptions.shape),
  rejects: common,
  // Any other option is a parameter, which the analysis checks.
  query: ofData.extend({ limit: z.number().optional() }).loose(),
  sql: ofPeriod.extend({ ...fileOptions.shape, ...sqlFlags.shape, tables: toggle }),
  cypher: common.extend({ partial: toggle, param: z.record(z.string(), z.unknown()).optional() }),
  analyze: running.extend({ period: text, eachMonth: toggle, stale: toggle }),
  report: ofPeriod.extend({ ...fileOptions.shape, retryFor: text, out: text }),
  export: ofData.extend(exportFlags.shape),
  'archive.list': ofPeriod,
  'archive.get': ofPeriod.extend({ out: exportFlags.shape.out }),
  'archive.read': ofPeriod,
  'archive.remove': common,
  'jobs.list': common.extend({ limit: z.number().optional() }),
  job: common.pick({ signal: true }),
  restore: running.omit({ dataset: true }),
  'questions.add': common.extend(addOptions.shape),
  'checks.add': common.extend(addCheckOptions.shape),
  'checks.run': ofPeriod,
  'hook.set': common.extend(hookOptions.shape),
  steps: common,
  verify: ofPeriod,
  prune: common.extend({ ...pruneOptions.shape, yes: toggle }),
  upgrade: running.extend({ dryRun: toggle, yes: toggle }),
  'datasets.list': common.omit({ dataset: true }),
  'datasets.drop': common.pick({ signal: true }).extend({ yes: toggle }),
  'schedule.install': common.extend(scheduleSettings.shape),
  schedule: common,
  'schedule.trigger': common.extend(workflowOptions.pick({ wait: true }).shape),
};

export type Method = keyof typeof METHODS;

/** Throws a UsageError for an option that the method lacks, or whose type is wrong. */
export function checkMethodOptions(method: Method, options: unknown): CommonOptions {
  const schema: z.ZodObject = METHODS[method];
  const checked = checkOptions(schema, options);
  const names = Object.keys(schema.shape);
  const unknown = Object.keys(options as object).find((name) => !(name in checked) && !names.includes(name));
  if (unknown === undefined) return checked;
  throw new UsageError(
    `${method} has no option ${unknown}. ${suggest(unknown, names, `It takes ${names.join(', ')}.`)}`,
  );
}
