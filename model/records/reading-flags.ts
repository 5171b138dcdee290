// The flags that say how files are read. The command's help, the client's checks, the stored options, the explorer's
// form and the commands that `verify` suggests are all made from this table. `--help` loads it, so it imports no zod.
import { spacedOut } from '../../util/words.ts';
import { KIND_NAMES } from '../kinds.ts';

export const DEFAULT_MAX_REJECTS = 1;

/** What a flag can take, besides one of a list of words. */
export interface FlagValues {
  text: string;
  month: string;
  percent: number;
  count: number;
  /** The flag is repeated, each time as `FIELD=TEXT`. */
  fields: Record<string, string>;
  /** The flag is repeated, each time with a column's name. */
  headers: string[];
}

export interface ReadingFlag {
  /** The client's name for it. `dateOrder` is `--date-order`. */
  name: string;
  takes: keyof FlagValues | readonly string[];
  /** What the help calls its value. */
  placeholder: string;
  help: string;
  /** Its name in the stored options, if that is another. */
  storedAs?: string;
  /** Set for a limit, which is stored under `limits`, multiplied by `size`. */
  limit?: { unit: string; size: number; usual: number };
  /** Set if the explorer's upload form has it. */
  form?: { label: string; example?: string };
}

/**
 * Options are stored in this order, and the ids of deliveries and readings are digests of them. So add a flag at the end.
 * The limits leave room for a year of BTS's widest files: 3 GB in 12 members, with 120 columns and lines under 3 KB.
 */
const TABLE = [
  {
    name: 'month',
    takes: 'month',
    placeholder: 'month',
    help: 'the month of a file without dates; on a dated file, the one month to keep',
    form: { label: 'Month', example: '2024-01' },
  },
  {
    name: 'dateOrder',
    takes: ['month-first', 'day-first'],
    placeholder: 'order',
    help: 'settles dates such as 01/02/2024',
    form: { label: 'Dates' },
  },
  {
    name: 'maxRejects',
    takes: 'percent',
    placeholder: 'percent',
    help: `refuse a file above this share of rejected rows, or of unreadable values in a column (default: ${DEFAULT_MAX_REJECTS})`,
    form: { label: 'Most rejects, %', example: String(DEFAULT_MAX_REJECTS) },
  },
  limitFlag('maxUnpackedMb', 'unpackedBytes', 'unpacked size', { usual: 16_384, unit: 'MB', size: 2 ** 20 }),
  limitFlag('maxLineKb', 'lineBytes', 'the length of a line', { usual: 1024, unit: 'KB', size: 2 ** 10 }),
  limitFlag('maxColumns', 'columns', 'columns', { usual: 1000, unit: 'columns', size: 1 }),
  limitFlag('maxZipMembers', 'zipMembers', 'the members of a zip or tar', { usual: 1000, unit: 'members', size: 1 }),
  {
    name: 'kind',
    takes: KIND_NAMES,
    placeholder: 'kind',
    help: 'what the rows are, where the columns leave doubt',
    form: { label: 'The rows are' },
  },
  {
    name: 'dateFormat',
    takes: 'text',
    placeholder: 'format',
    help: 'how the dates are written, such as DD/MM/YYYY or %m%d%H%M',
    form: { label: 'Date format', example: 'DD/MM/YYYY' },
  },
  {
    name: 'column',
    storedAs: 'columns',
    takes: 'fields',
    placeholder: 'field=header',
    help: "a field's column, by name or position, or none; a length may end in :unit (repeatable)",
    form: { label: 'A column’s unit', example: 'distance=DIST:km' },
  },
  {
    name: 'set',
    takes: 'fields',
    placeholder: 'field=value',
    help: 'a value that the file does not hold, such as origin=ORD (repeatable)',
    form: { label: 'In every row', example: 'origin=ORD' },
  },
  {
    name: 'encoding',
    takes: 'text',
    placeholder: 'name',
    help: 'the encoding of text that is not UTF-8, such as windows-1252',
    form: { label: 'Encoding', example: 'windows-1252' },
  },
  {
    name: 'timesIn',
    takes: 'text',
    placeholder: 'zone',
    help: 'the zone of times that name none, such as UTC; or local, to take all times as they stand',
    form: { label: 'Times are in', example: 'UTC' },
  },
  {
    name: 'placeZone',
    takes: 'text',
    placeholder: 'zone',
    help: 'the time zone of the places whose position is not known, such as America/Toronto',
    form: { label: 'Places’ time zone', example: 'America/Toronto' },
  },
  {
    name: 'sheet',
    takes: 'text',
    placeholder: 'name',
    help: 'the one sheet of a workbook to read',
    form: { label: 'Sheet' },
  },
  {
    name: 'keep',
    takes: 'headers',
    placeholder: 'header',
    help: 'keep this column for sql, though it may be about a person (repeatable)',
    form: { label: 'Also keep the column', example: 'Birth Year' },
  },
] as const satisfies readonly ReadingFlag[];

function limitFlag<Name extends string, Stored extends string>(
  name: Name,
  storedAs: Stored,
  subject: string,
  limit: Limit,
): { name: Name; storedAs: Stored; takes: 'count'; placeholder: string; help: string; limit: Limit } {
  const help = `the limit on ${subject} (default: ${limit.usual})`;
  return { name, storedAs, takes: 'count', placeholder: 'n', help, limit };
}

type Limit = NonNullable<ReadingFlag['limit']>;

export type FlagEntry = (typeof TABLE)[number];
export type FlagName = FlagEntry['name'];

export const READING_FLAGS: readonly (ReadingFlag & { name: FlagName })[] = TABLE;

/** The type of a flag's value, given the types of the things that flags take. */
export type ValueOf<
  Flag extends FlagEntry,
  Values extends Record<keyof FlagValues, unknown>,
> = Flag['takes'] extends readonly (infer Choice)[] ? Choice : Values[Flag['takes'] & keyof FlagValues];

type Stored<Flags extends FlagEntry> = {
  -readonly [Flag in Flags as Flag extends { storedAs: infer Name extends string } ? Name : Flag['name']]: ValueOf<
    Flag,
    FlagValues
  >;
};

/** Bounds that keep a damaged or hostile file from exhausting a worker. */
export type ReadLimits = Stored<Extract<FlagEntry, { limit: Limit }>>;

/** The reading flags as they are recorded with a delivery. Only those that were given are there. */
export type ReadOptions = Partial<Stored<Exclude<FlagEntry, { limit: Limit }>> & { limits: Partial<ReadLimits> }>;

export const storedName = ({ name, storedAs }: ReadingFlag): string => storedAs ?? name;

/** The flag as it is typed. */
export const typedName = ({ name }: ReadingFlag): string => `--${spacedOut(name).replaceAll(' ', '-')}`;

/** The options to store, from each flag's checked value. */
export function storedOptions(values: Partial<Record<FlagName, unknown>>): ReadOptions {
  const options: Record<string, unknown> & { limits?: object } = {};
  for (const flag of READING_FLAGS) {
    const value = values[flag.name];
    if (value === undefined) continue;
    if (flag.limit) options.limits = { ...options.limits, [storedName(flag)]: Number(value) * flag.limit.size };
    else options[storedName(flag)] = value;
  }
  return options;
}

/** The words of a command line that would store these options. */
export function wordsOf(options: ReadOptions): string[] {
  return READING_FLAGS.flatMap((flag) => {
    const holder = (flag.limit ? options.limits : options) as Record<string, FlagValues[keyof FlagValues]> | undefined;
    const value = holder?.[storedName(flag)];
    if (value === undefined) return [];
    if (Array.isArray(value)) return value.flatMap((header) => [typedName(flag), header]);
    if (typeof value === 'object') return Object.entries(value).flatMap((pair) => [typedName(flag), pair.join('=')]);
    return [typedName(flag), String(flag.limit ? Number(value) / flag.limit.size : value)];
  });
}

/** Every limit: as it was given, or else its default. */
export function limitsOf(given: Partial<Record<string, number>> = {}): ReadLimits {
  const entries = READING_FLAGS.flatMap(({ storedAs = '', limit }) =>
    limit ? [[storedAs, given[storedAs] ?? limit.usual * limit.size]] : [],
  );
  return Object.fromEntries(entries) as ReadLimits;
}
