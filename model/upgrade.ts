// What brings a dataset that an earlier release stored up to date. A release that needs more adds to one of these lists.
import type { Month } from './calendar/month.ts';
import { KINDS } from './kinds.ts';
import type { Ledger } from './ledger/ledger.ts';
import type { MonthManifest, ReadingManifest } from './records/delivery.ts';
import type { TableReport } from './records/reading.ts';
import { passedOver } from './records/spare-columns.ts';
import { sourceTypeOf } from './sources/address.ts';

/**
 * The rewrites that right answers depend on, in the order in which they run. They run by themselves, so they must be
 * cheap: none reads raw/ or writes single flights to Neo4j. The ledger lists those that are done, and stores/migrations.ts has them.
 */
export const MIGRATIONS = [
  'hashes',
  'looked-up codes',
  'station lists',
  'encodings',
  'clean columns',
  'route sums',
  'published files',
  'schedule copies',
  'connections',
  'archive pointers',
] as const;
export type Migration = (typeof MIGRATIONS)[number];

export function dueMigrations({ migrations = [] }: Ledger): Migration[] {
  return MIGRATIONS.filter((migration) => !migrations.includes(migration));
}

/** BTS's own tables of single flights, with both signed delays and the flag of cancellations, read as they always did. */
function isPlainBts({ layout, columns }: TableReport): boolean {
  const byName = columns?.used.filter(({ by }) => by === 'name') ?? [];
  const has = (field: string): boolean =>
    byName.some((used) => used.field === field && !/new|minutes/i.test(used.column));
  return (
    /^(BTS monthly|BTS download form|ASA|Kaggle 20(09|15))/.test(layout) &&
    ['departureDelay', 'arrivalDelay', 'cancelled'].every(has)
  );
}

/**
 * What a month gains if a reader before `readerVersion` read it, and it is read again. This waits for `flightgraph upgrade`.
 * Only reading shows whether a file gains, so `isNeedless` names those that cannot.
 */
const REREADINGS: { readerVersion: number; gain: string; isNeedless?: (reading: OldReading) => boolean }[] = [
  { readerVersion: 4, gain: 'More columns are recognised, and an ICAO code such as KSEA joins its airport.' },
  {
    readerVersion: 6,
    gain: "Totals, subtotals, fillers, units, time zones and codes are read rightly or refused, and T-100's class of service is read.",
    isNeedless: ({ report: { tables, warnings } }) =>
      tables.every(isPlainBts) && warnings.every((warning) => warning.startsWith('No reference table')),
  },
  {
    readerVersion: 7,
    gain: "The files' other columns are kept, for `sql`, `--where` and published/.",
    isNeedless: ({ kind, report }) => passedOver(KINDS[kind], report.tables)?.length === 0,
  },
  {
    readerVersion: 7,
    gain: "Kafka Connect's dates, times and decimals are read by their schema.",
    isNeedless: ({ report }) => report.tables.every(({ file }) => sourceTypeOf(file) !== 'kafka'),
  },
];

type OldReading = Pick<ReadingManifest, 'readerVersion' | 'kind' | 'report'>;

export function gainsOver(reading: OldReading): string[] {
  return REREADINGS.filter((each) => reading.readerVersion < each.readerVersion && !each.isNeedless?.(reading)).map(
    ({ gain }) => gain,
  );
}

/** Readers before this one counted a flight as often as it came. Only a month's rows show whether that matters. */
export const COUNTS_ONCE = { readerVersion: 6, gain: 'A flight or trip that came twice counts once.' };

export const PROPERTIES_GAIN =
  'The single relationships get their zoned times, and the properties that the dataset has chosen.';

export const SMALL_MONTH_GAIN = 'A small month that was taken for strays is loaded.';

/** Whether a month's rows came in several tables, pieces or messages. */
export function isOfSeveral({ report, pieces }: Pick<MonthManifest, 'report' | 'pieces'>): boolean {
  return pieces !== undefined || report.tables.length > 1;
}

/** What `flightgraph upgrade` would do. */
export interface UpgradePlan {
  /** The records are rewritten in these ways. Any workflow of the dataset would do that first. */
  migrations: string[];
  /** A sentence on each thing that reading or loading again gives. */
  gains: string[];
  /** The months that are read again, or are only to be loaded again. */
  months: Month[];
  /** The files in raw/ that this reads, and their size. */
  files: number;
  bytes: number;
  /** The most single flights or trips that are written to Neo4j again. A month whose rows stay the same is not loaded. */
  flights: number;
  /** The months that stay as they are, because another program has overwritten or deleted their file in raw/. */
  overwritten: Month[];
}
