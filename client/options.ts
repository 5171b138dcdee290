// The options of the client are the flags of the commands, so both are checked here.
import { flagOf } from '../analysis/running/parameters.ts';
import { encodingNamed } from '../formats/text/decoding.ts';
import { compileDateFormat } from '../formats/values/date-format.ts';
import { isZone } from '../model/calendar/zones.ts';
import type { Settings } from '../infra/settings.ts';
import { parseMonth } from '../model/calendar/month.ts';
import { parsePeriod, type Period } from '../model/calendar/period.ts';
import { parseDuration } from '../model/calendar/time.ts';
import { UsageError } from '../model/errors.ts';
import {
  type FlagEntry,
  type FlagName,
  type FlagValues,
  READING_FLAGS,
  type ReadOptions,
  storedOptions,
  type ValueOf,
} from '../model/records/reading-flags.ts';
import { kindSchema } from '../model/schema.ts';
import { parseS3Address, parseSource, sourceTypeOf, withoutQuery } from '../model/sources/address.ts';
import { EXPORT_FORMATS, LIST_NAMES } from '../model/workflow/choices.ts';
import type { BackfillRequest, Scope } from '../model/workflow/requests.ts';
import { type FieldFlag, fieldFlag, fieldFlagsOf } from './field-flags.ts';
import * as z from 'zod';

/** The options with their declared types. The first that is wrong is a UsageError that names its flag. */
export function checkOptions<Schema extends z.ZodType>(
  schema: Schema,
  options: unknown,
  subject = 'The options',
): z.output<Schema> {
  const result = schema.safeParse(options, { reportInput: true, error: explainIssue });
  if (result.success) return result.data;
  const { path = [], message = '' } = result.error.issues[0] ?? {};
  throw new UsageError(`${path[0] === undefined ? subject : flagOf(String(path[0]))} ${message}`);
}

function explainIssue(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'invalid_value')
    return `cannot be "${String(issue.input)}". Use one of ${issue.values.join(', ')}.`;
  return issue.code === 'invalid_type' ? `must be of the type ${issue.expected}.` : undefined;
}

export function wholeNumber(most?: number): z.ZodNumber {
  const error = `must be a whole number ${most === undefined ? 'of at least 1' : `from 1 to ${most}`}.`;
  return z.number(error).refine((value) => Number.isInteger(value) && value >= 1 && value <= (most ?? Infinity), error);
}

/** `--time-limit`, in milliseconds. */
export function timeLimitOf(timeLimit: string): number {
  const timeLimitMs = parseDuration(timeLimit);
  if (timeLimitMs === 0 || timeLimitMs > parseDuration('1d'))
    throw new UsageError('--time-limit must be above 0, and at most 1d.');
  return timeLimitMs;
}

export const workflowOptions = z.object({
  /** With false, the call returns as soon as the workflow has started. */
  wait: z.boolean().optional(),
  /** How long a stage may fail without progress before it waits for an operator, such as `10m`. */
  retryFor: z.string().optional(),
});

const DATE_FORMAT = 'must have a month with a year or a day, as DD/MM/YYYY, MMddHHmm and "%d %b %Y %H:%M" have.';
const ENCODING = 'must name an encoding, such as windows-1252, iso-8859-2, shift_jis or utf-16le.';
const ZONE = 'must name a time zone, such as UTC or America/Toronto.';
const PERCENTAGE = 'must be a percentage from 0 to 100.';

export const appendFlag = z.object({
  /** Adds the rows to their months, instead of replacing those months. */
  append: z.boolean().optional(),
});

/** The reading flags as a program gives them. */
export type ReadFlags = {
  [Flag in FlagEntry as Flag['name']]?: ValueOf<
    Flag,
    Omit<FlagValues, 'fields' | 'headers'> & { fields: FieldFlag; headers: string | readonly string[] }
  >;
};

const GIVEN_VALUES: Record<keyof FlagValues, z.ZodType> = {
  text: z.string(),
  month: z.string(),
  percent: z.number(PERCENTAGE).min(0, PERCENTAGE).max(100, PERCENTAGE),
  count: wholeNumber(),
  fields: fieldFlag,
  headers: z.union(
    [z.string().min(1), z.array(z.string().min(1)).readonly()],
    'must be a header, or a list of headers.',
  ),
};

/** The flags whose text only the reader can judge. */
const READER_CHECKS: Partial<Record<FlagName, z.ZodType>> = {
  dateFormat: z.string().refine(compileDateFormat, DATE_FORMAT),
  encoding: z.string().refine(encodingNamed, ENCODING).transform(encodingNamed),
  timesIn: z.string().refine((name) => name === 'local' || isZone(name), `${ZONE} It can also be local.`),
  placeZone: z.string().refine(isZone, ZONE),
};

export const readFlags = z.object(
  Object.fromEntries(
    READING_FLAGS.map(({ name, takes }) => [
      name,
      (READER_CHECKS[name] ?? (typeof takes === 'string' ? GIVEN_VALUES[takes] : z.enum(takes))).optional(),
    ]),
  ) as { [Name in FlagName]: z.ZodOptional<z.ZodType<ReadFlags[Name], ReadFlags[Name]>> },
);

export const referenceOptions = z.object({
  /** Each is FIELD=HEADER, such as `code=short_name`. */
  column: fieldFlag.optional(),
  /** What the list is of, where its columns do not show that. */
  kind: z.enum(LIST_NAMES).optional(),
  encoding: readFlags.shape.encoding,
});

export const exportFlags = z.object({
  /** The file to write. For Parquet, the folder. */
  out: z.string('must name the file or folder to write.').min(1, 'must name the file or folder to write.'),
  /** The default follows from the ending of `out`. */
  to: z.enum(EXPORT_FORMATS).optional(),
  /** What a route weighs, as for `pagerank`. */
  by: z.string().optional(),
  /** For Parquet: also writes the single flights or trips. */
  with: kindSchema.optional(),
});

export const sqlFlags = z.object({
  /** Writes the rows to this file. */
  out: z
    .string()
    .regex(/\.(csv|parquet)$/i, 'must end in .csv or .parquet.')
    .optional(),
  /** How long the statement may work, such as `30s`. The default is `10m`. */
  timeLimit: z.string().optional(),
  /** How much memory its process may take. The default is 2048. */
  maxMemoryMb: wholeNumber().min(256, 'must be at least 256.').optional(),
});

export type ReferenceOptions = z.infer<typeof referenceOptions>;
export type WorkflowOptions = z.infer<typeof workflowOptions>;
export type WaitOptions = Pick<WorkflowOptions, 'wait'>;

export function scopeOf(dataset: string, options: WorkflowOptions): Scope {
  const { retryFor } = checkOptions(workflowOptions, options);
  return { dataset, retryForMs: retryFor === undefined ? undefined : parseDuration(retryFor) };
}

export function periodOf(text: string | undefined): Period | undefined {
  return text === undefined ? undefined : parsePeriod(text);
}

/** Flags that mean the same give the same options, and so the same reading. */
export function readOptionsOf(given: ReadFlags): ReadOptions {
  const flags = checkOptions(readFlags, given);
  if (flags.month !== undefined) parseMonth(flags.month);
  const keep = [...new Set([flags.keep ?? []].flat())].sort();
  return storedOptions({ ...flags, ...fieldFlagsOf(flags), keep: keep.length > 0 ? keep : undefined });
}

/** The part of a backfill's request that says how to read. Without such flags the request has none. */
export function backfillReadOf(
  given: ReadFlags & z.infer<typeof appendFlag>,
): Pick<BackfillRequest, 'read' | 'append'> {
  const [read, { append }] = [readOptionsOf(given), checkOptions(appendFlag, given)];
  return { ...(Object.keys(read).length > 0 && { read }), ...(append && { append }) };
}

export const matchFlag = z.object({
  /** Takes only the objects of an S3 folder that match this glob, such as `*.parquet` or `2024/**`. */
  match: z.string().min(1, 'must be a glob, such as "*.csv".').optional(),
});

export const sourceFlags = matchFlag.extend({
  /** Where to fetch what is new first: `s3://BUCKET/PREFIX/`, `kafka://HOST:PORT/TOPIC` or `bts`. */
  source: z.string().optional(),
  /** First fetches from BTS the months that have no delivery. It can go with another source. */
  download: z.boolean().optional(),
});

const MATCH_NEEDS_S3 = '--match picks objects from an s3:// folder, and none was named.';

/** The part of a backfill's request that says where to fetch from. */
export function backfillSourceOf(
  given: z.infer<typeof sourceFlags> & { month?: string },
  { btsUrl }: Settings,
): Pick<BackfillRequest, 'source' | 'match' | 'download' | 'btsUrl'> {
  const { source, match, download } = checkOptions(sourceFlags, given);
  const type = source === undefined ? undefined : parseSource(source).type;
  if (match !== undefined && type !== 's3') throw new UsageError(MATCH_NEEDS_S3);
  if (given.month !== undefined && type === 'kafka')
    throw new UsageError('--month cannot go with Kafka: the messages of other months would be passed over for good.');
  return {
    ...((download === true || type === 'bts') && { download: true, btsUrl: withoutQuery(btsUrl) }),
    ...(type && type !== 'bts' && { source, match }),
  };
}

/** Whether the paths of a delivery are S3 addresses. They are checked before any service is started. */
export function areS3Addresses(paths: readonly string[], given: z.infer<typeof matchFlag>): boolean {
  const { match } = checkOptions(matchFlag, given);
  if (paths.some((path) => sourceTypeOf(path) === 'kafka'))
    throw new UsageError(
      'A topic is drained by `backfill FROM TO --source kafka://…`, or by `schedule install --source kafka://…`.',
    );
  const addresses = paths.filter((path) => sourceTypeOf(path) === 's3').map(parseS3Address);
  if (addresses.length === 0 && match !== undefined) throw new UsageError(MATCH_NEEDS_S3);
  if (addresses.length > 0 && addresses.length < paths.length)
    throw new UsageError('One delivery cannot have both local files and s3:// addresses. Put them all in one place.');
  return addresses.length > 0;
}
