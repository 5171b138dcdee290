// What the schemas share. Loading zod takes as long as the rest of `--help`, so no file that help needs may import it.
import * as z from 'zod';
import { isMonth } from './calendar/month.ts';
import { isDatasetName } from './dataset.ts';
import { FlightgraphError } from './errors.ts';
import { type KindName, KINDS } from './kinds.ts';

export const monthSchema = z.string().refine(isMonth, 'expected a month such as 2024-01');
export const periodSchema = z.object({ first: monthSchema, last: monthSchema });
export const datasetSchema = z.string().refine(isDatasetName, 'expected the name of a dataset');
export const kindSchema = z.enum(Object.keys(KINDS) as KindName[]);
export const countSchema = z.int().nonnegative();

/** An option that is on or off. Format 1 stored whatever value a JavaScript caller gave for one. */
export const switchSchema = z.coerce.boolean();

/** The first thing that is wrong with a value, in words that name its field; or null if nothing is. */
export function problemWith(schema: z.ZodType, value: unknown): string | null {
  const [issue] = schema.safeParse(value, { reportInput: true }).error?.issues ?? [];
  if (!issue) return null;
  const subject = issue.path.length > 0 ? `its field ${issue.path.join('.')}` : 'it';
  if (issue.input === undefined) return `${subject} is missing`;
  return `${subject} is wrong (${issue.message.replace(/^Invalid \w+: /, '')})`;
}

export function parseStored(text: string, location: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw damaged(location, 'it is not JSON');
  }
}

/** Only checks. The value keeps the order of its fields, which digests depend on, and the fields of later releases. */
export function checkStored<T>(schema: z.ZodType<T>, value: unknown, location: string): T {
  const problem = problemWith(schema, value);
  if (problem !== null) throw damaged(location, problem);
  return value as T;
}

function damaged(location: string, cause: string): Error {
  return new FlightgraphError(`${location} is damaged: ${cause}. Restore it from a backup.`, 'damaged', { location });
}

/** The version of everything stored: manifests, delivery records, the ledger and the graph. */
export const FORMAT_VERSION = 1;

export const versionedSchema = z.object({ format: z.number() });
export type Versioned = z.infer<typeof versionedSchema>;

export function assertKnownFormat(format: unknown, subject: string): void {
  if (typeof format !== 'number') {
    throw new FlightgraphError(
      `${subject} has no format version, so flightgraph did not write it. Restore it from a backup.`,
      'damaged',
      { location: subject },
    );
  }
  if (format > FORMAT_VERSION) {
    throw new FlightgraphError(
      `${subject} has format version ${format}, and this flightgraph reads up to ${FORMAT_VERSION}. Upgrade flightgraph.`,
      'newer-format',
      { location: subject, format },
    );
  }
}
