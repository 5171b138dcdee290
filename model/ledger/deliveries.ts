// The life of a delivery in the ledger: it is opened, and then read, refused or withdrawn.
import { listSome } from '../../util/words.ts';
import type { Month } from '../calendar/month.ts';
import { includesMonth, type Period } from '../calendar/period.ts';
import { InputError } from '../errors.ts';
import type { KindName } from '../kinds.ts';
import { type Delivery, type ReadingManifest, rejectedIn } from '../records/delivery.ts';
import { decide, type Verdict } from './acceptance.ts';
import { type FailedDelivery, isMendedBy, stillFailedNotice } from './failed-deliveries.ts';
import {
  type DeliveredMonth,
  dropEmptyEntries,
  edgeWordOf,
  entryOf,
  type Ledger,
  type OpenDelivery,
} from './ledger.ts';

export type MonthVerdict = Verdict & { month: Month; flights: number; rejected: number };

export function openDelivery(ledger: Ledger, { id, parts }: Delivery): OpenDelivery {
  return (ledger.deliveries[id] ??= { files: parts.map(({ name }) => name), failure: null });
}

/** A delivery with too many rejects stays open, and names its reading so that the rejects can be found. */
export function enterRefusal(ledger: Ledger, delivery: Delivery, { reading }: ReadingManifest): void {
  openDelivery(ledger, delivery).reading = reading;
}

/** What the stores tell about a delivery, beside its reading. */
export interface Evidence {
  /** For each month that it would replace, how many rows the two have in common. */
  shared: ReadonlyMap<Month, number | undefined>;
  /** The earlier failed deliveries of the same names. */
  failed: readonly FailedDelivery[];
  hasOtherKindInGraph: boolean;
}

/** The months that have other rows now than a delivery brings, each with those rows. */
export function monthsToReplace(
  ledger: Ledger,
  { id }: Delivery,
  { kind, months }: ReadingManifest,
): [Month, DeliveredMonth][] {
  return months.flatMap(({ month, content, stray }): [Month, DeliveredMonth][] => {
    const { accepted, removed } = ledger.months[month] ?? {};
    const isReplaced = accepted && !removed && !stray && accepted.delivery < id && accepted.content !== content;
    return isReplaced && kind === ledger.kind ? [[month, accepted]] : [];
  });
}

/** Closes a delivery and decides on each of its months. A second reading of it is narrowed to `period`. */
export function enterReading(
  ledger: Ledger,
  delivery: Delivery,
  manifest: ReadingManifest,
  evidence: Evidence,
  period?: Period,
): { months: MonthVerdict[]; notices: string[] } {
  const { id, force, routesOnly } = delivery;
  const { reading, kind, sources } = manifest;
  enterKind(ledger, delivery, kind, evidence);
  const mended = evidence.failed.filter((failed) => isMendedBy(failed, manifest));
  closeDeliveries(ledger, [id, ...mended.map((failed) => failed.delivery.id)]);
  const months = manifest.months
    .filter(({ month }) => !period || includesMonth(period, month))
    .map(({ month, parts: positions, content, flights, days, stray, overlap }) => {
      const own = positions.flatMap((position) => sources[position] ?? []);
      const [files, rejected] = [own.map(({ name }) => name), rejectedIn(own)];
      const delivered = { delivery: id, reading, files, content, flights, rejected, days };
      const facts = {
        month,
        edge: edgeWordOf(ledger),
        stray,
        overlap,
        shared: evidence.shared.get(month),
        force,
        routesOnly,
      };
      return { month, flights, rejected, ...decide(entryOf(ledger, month), delivered, facts) };
    });
  const accepted = months.filter(({ verdict }) => verdict === 'accepted');
  const notices = [
    ...accepted.flatMap(({ month }) => entryOf(ledger, month).accepted?.replaced ?? []),
    ...evidence.failed
      .filter((failed) => !mended.includes(failed))
      .slice(-3)
      .map(stillFailedNotice),
  ];
  return { months, notices: period ? [] : notices };
}

/** A dataset takes another kind once all its months are removed. They then cannot be brought back, but only delivered again. */
function enterKind(ledger: Ledger, { parts }: Delivery, kind: KindName, { hasOtherKindInGraph }: Evidence): void {
  if (ledger.kind !== null && ledger.kind !== kind) {
    const entries = Object.values(ledger.months).filter((entry) => entry !== undefined);
    if (
      hasOtherKindInGraph ||
      entries.some(({ accepted, removed, held }) => (accepted && !removed) || held.length > 0)
    ) {
      throw new InputError(
        listSome(
          parts.map(({ name }) => name),
          3,
        ),
        `it holds ${kind}, and the dataset "${ledger.dataset}" holds ${ledger.kind}`,
        'Name another dataset with --dataset',
      );
    }
    for (const entry of entries) entry.accepted = null;
  }
  ledger.kind = kind;
}

/** Gives up a delivery that failed, and takes it out of the months in which it is held. */
export function withdrawDelivery(ledger: Ledger, id: string): void {
  closeDeliveries(ledger, [id]);
  for (const entry of Object.values(ledger.months)) {
    if (entry) entry.held = entry.held.filter((held) => held.delivery !== id);
  }
  dropEmptyEntries(ledger);
}

function closeDeliveries(ledger: Ledger, ids: readonly string[]): void {
  ledger.deliveries = Object.fromEntries(Object.entries(ledger.deliveries).filter(([id]) => !ids.includes(id)));
}
