import { FORMAT_VERSION, type Versioned } from '../records/format-version.ts';
import type { KindName } from '../kinds.ts';
import type { Month } from '../calendar/month.ts';

/** One delivery's flights for one month. */
export interface DeliveredMonth {
  delivery: string;
  reading: string;
  files: string[];
  content: string;
  flights: number;
  /** Rows rejected in those files. */
  rejected: number;
  days: number[];
}

export interface HeldMonth extends DeliveredMonth {
  stray: boolean;
  message: string;
}

export interface Failure {
  stage: string;
  error: string;
  workflowId: string;
  /** True when trying again with nothing changed cannot help. */
  permanent?: boolean;
  /** How far the stage had come, such as `40%`. */
  progress?: string;
}

export interface MonthEntry {
  accepted: DeliveredMonth | null;
  held: HeldMonth[];
  routesOnly: boolean;
  /** The stamp of the removal. Only a later delivery brings the month back. */
  removed: string | null;
  failure: Failure | null;
}

/** A delivery whose months are not in the ledger yet. */
export interface OpenDelivery {
  files: string[];
  failure: Failure | null;
  /** Set when it was read and refused, so that its rejects can be found. */
  reading?: string;
}

/** What a dataset's graph should hold. Everything that loads or reports plans from this one object. */
export interface Ledger extends Versioned {
  dataset: string;
  kind: KindName | null;
  months: Partial<Record<Month, MonthEntry>>;
  deliveries: Partial<Record<string, OpenDelivery>>;
}

export function emptyLedger(dataset: string): Ledger {
  return { format: FORMAT_VERSION, dataset, kind: null, months: {}, deliveries: {} };
}

export function entryOf(ledger: Ledger, month: Month): MonthEntry {
  return (ledger.months[month] ??= { accepted: null, held: [], routesOnly: false, removed: null, failure: null });
}

/** The latest stamp that the ledger has decided by. A new decision must sort after it, whatever its clock says. */
export function latestStamp(ledger: Ledger): string | undefined {
  const stamps = Object.values(ledger.months).flatMap((entry) => [entry?.accepted?.delivery, entry?.removed]);
  return [...stamps, ...Object.keys(ledger.deliveries)]
    .filter((stamp) => typeof stamp === 'string')
    .sort()
    .at(-1);
}

/** Takes a delivery off the open list, and with it the older failures of files that it has now delivered whole. */
export function closeDelivery(ledger: Ledger, id: string, files: readonly string[]): void {
  ledger.deliveries = Object.fromEntries(
    Object.entries(ledger.deliveries).filter(
      ([other, open]) =>
        other !== id && !(other < id && open?.failure && open.files.every((file) => files.includes(file))),
    ),
  );
}
