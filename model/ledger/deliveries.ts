// The life of a delivery in the ledger: it is opened, and then read, refused or withdrawn.
import { listSome } from '../../util/words.ts';
import { isWholeMonth } from '../calendar/coverage.ts';
import type { Month } from '../calendar/month.ts';
import { includesMonth, type Period } from '../calendar/period.ts';
import { datasetFlag } from '../dataset.ts';
import { InputError } from '../errors.ts';
import type { KindName } from '../kinds.ts';
import type { Delivery, Part, ReadingManifest } from '../records/delivery.ts';
import { deliveryWorkflowId } from '../workflow/names.ts';
import { decide, type Verdict } from './acceptance.ts';
import { decidePiece } from './appending.ts';
import { applyChecks } from './checking.ts';
import { type Compare, compareDelivery } from './comparisons.ts';
import { namesMonth } from './file-names.ts';
import { closeDeliveries, dropEmptyEntries, edgeWordOf, entryOf } from './entries.ts';
import type { DeliveredMonth, Failure, Ledger, MonthEntry, OpenDelivery } from './ledger.ts';
import { dropPieces, piecesOf, rowsOf } from './pieces.ts';

export type MonthVerdict = Verdict & {
  month: Month;
  flights: number;
  rejected: number;
  /** The digest of the delivery's own rows. */
  content?: string;
};

export function openDelivery(ledger: Ledger, { id, parts }: Delivery): OpenDelivery {
  return (ledger.deliveries[id] ??= { files: parts.map(({ name }) => name), failure: null });
}

/** A delivery with too many rejects stays open, and names its reading so that the rejects can be found. */
export function enterRefusal(ledger: Ledger, delivery: Delivery, { reading }: ReadingManifest): void {
  if (!isWithdrawn(ledger, delivery.id)) openDelivery(ledger, delivery).reading = reading;
}

/** One whose other rows were taken stays open too, so that its failure is seen. */
export function enterPartialFailure(
  ledger: Ledger,
  delivery: Delivery,
  reading: ReadingManifest,
  failure: Failure,
): void {
  Object.assign(openDelivery(ledger, delivery), { reading: reading.reading, failure });
}

/** What the stores tell about a delivery, beside its reading. */
export interface Evidence {
  compare: Compare;
  /** The earlier failed deliveries of the same names. */
  failed: readonly FailedDelivery[];
  hasOtherKindInGraph: boolean;
  /** A digest of the dataset's checks. Without it, nothing has to have been checked. */
  checks?: string;
}

/** Closes a delivery and decides on each of its months, or throws a StaleChecksError. A second reading of it is narrowed to `period`. */
export function enterReading(
  ledger: Ledger,
  delivery: Delivery,
  manifest: ReadingManifest,
  evidence: Evidence,
  period?: Period,
): { months: MonthVerdict[]; notices: string[]; repeated: number; mended: Delivery[] } {
  const { id, force, routesOnly, append } = delivery;
  if (isWithdrawn(ledger, id)) return { months: [], notices: [], repeated: 0, mended: [] };
  if (manifest.months.length > 0) enterKind(ledger, delivery, manifest.kind, evidence);
  const open = ledger.deliveries[id];
  const wasDecided = !open;
  const mended = evidence.failed.filter((failed) => isMendedBy(failed, manifest)).map((failed) => failed.delivery);
  closeDeliveries(ledger, [id, ...mended.map((failed) => failed.id)]);
  const { months: compared, versions } = compareDelivery(ledger, delivery, manifest, evidence.compare);
  const hasWholeMonth = manifest.months.some((read) => !read.stray && isWholeMonth(read.month, read));
  let repeated = 0;
  const decided = compared
    .filter(({ read }) => !period || includesMonth(period, read.month))
    .map(({ read, delivered, ...likenesses }): MonthVerdict => {
      const { month, stray } = read;
      const overlap = read.overlap ?? delivery.doubt ?? null;
      const before = JSON.parse(JSON.stringify(entryOf(ledger, month))) as MonthEntry;
      const unchecked = (append ? decidePiece : decide)(entryOf(ledger, month), delivered, {
        ...{ month, edge: edgeWordOf(ledger), stray, overlap, ...likenesses, versions, wasDecided, force, routesOnly },
        spills: hasWholeMonth && !isWholeMonth(month, read),
      });
      const verdict = applyChecks(ledger, unchecked, {
        month,
        before,
        delivered,
        open,
        checks: evidence.checks,
        force,
      });
      const entry = entryOf(ledger, month);
      if (verdict.verdict === 'accepted')
        repeated += piecesOf(entry).find((piece) => piece.delivery === id)?.repeated ?? 0;
      const { flights, rejected } = (verdict.verdict === 'accepted' && entry.accepted) || delivered;
      return { month, flights, rejected, content: delivered.content, ...verdict };
    });
  const months = [...decided, ...leaveOtherMonths(ledger, delivery, manifest, versions)];
  dropEmptyEntries(ledger);
  const notices = [
    ...months.flatMap((each) =>
      each.verdict === 'accepted' ? (each.notice ?? ledger.months[each.month]?.accepted?.replaced ?? []) : [],
    ),
    ...evidence.failed
      .filter((failed) => !mended.includes(failed.delivery))
      .slice(-3)
      .map(stillFailedNotice),
  ];
  return { months, notices: period ? [] : notices, repeated, mended };
}

/** A new version of an object takes the earlier one out of the months that it no longer has rows of. */
function leaveOtherMonths(
  ledger: Ledger,
  delivery: Delivery,
  { months }: ReadingManifest,
  versions: ReadonlySet<string>,
): MonthVerdict[] {
  const { id, append, origin, read: options } = delivery;
  // With --month, the reading does not say what the object has of other months.
  if (!append || origin === undefined || options.month !== undefined) return [];
  const isEarlier = (piece: DeliveredMonth): boolean => versions.has(piece.delivery) && piece.delivery < id;
  return Object.entries(ledger.months).flatMap(([month, entry]): MonthVerdict[] => {
    if (!entry || months.some((read) => read.month === month) || !dropPieces(entry, isEarlier)) return [];
    const { flights = 0, rejected = 0 } = entry.accepted ?? {};
    const notice = `${origin}: it no longer has ${edgeWordOf(ledger)}s of ${month}, so its earlier ones are taken out.`;
    return [{ month, flights, rejected, verdict: 'accepted', notice }];
  });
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

// When a good delivery takes the place of one that failed. A name alone proves nothing: BTS's form gives all files one name.

export interface FailedDelivery {
  delivery: Delivery;
  /** Empty if it failed before its months were known. */
  months: Month[];
  /** Its parts that are the first bytes of the new file of the same name, as a download that broke off is. */
  cutShort: Part[];
}

/** The ids of the earlier failed deliveries whose files are all named again by this one. */
export function failedNamesakes({ deliveries }: Ledger, { id, parts }: Delivery): string[] {
  const names = new Set(parts.map(({ name }) => name));
  return Object.entries(deliveries)
    .filter(([other, open]) => other < id && open?.failure && open.files.every((file) => names.has(file)))
    .map(([other]) => other);
}

/** Whether a reading is known to hold all that a failed delivery of the same names was meant to. */
function isMendedBy({ delivery, months: known, cutShort }: FailedDelivery, reading: ReadingManifest): boolean {
  const months = reading.months.filter(({ stray }) => !stray).map(({ month }) => month);
  const meant = delivery.read.month === undefined ? known : [delivery.read.month];
  if (meant.length > 0) return meant.every((month) => months.includes(month));
  const hashes = new Set(reading.sources.map(({ sha256 }) => sha256));
  return delivery.parts.every(
    (part) =>
      hashes.has(part.sha256 ?? '') || cutShort.includes(part) || months.some((month) => namesMonth(part.name, month)),
  );
}

function stillFailedNotice({ delivery: { id, dataset, parts } }: FailedDelivery): string {
  const files = listSome(
    parts.map(({ name }) => name),
    3,
  );
  return `An earlier ${files} failed and may be of another month, so \`status\` still lists it. If you no longer need it, run \`flightgraph remove ${deliveryWorkflowId(dataset, id)}${datasetFlag(dataset)}\`.`;
}

// What `remove` does to the ledger when it is given one delivery.

/** The months in which a delivery is held, and those of which it is a piece. */
export function monthsOfDelivery({ months }: Ledger, id: string): Record<'held' | 'counting', Month[]> {
  const isOwn = ({ delivery }: DeliveredMonth): boolean => delivery === id;
  const all = Object.keys(months).sort();
  return {
    held: all.filter((month) => months[month]?.held.some(isOwn)),
    counting: all.filter((month) => months[month]?.removed === null && months[month].accepted?.pieces?.some(isOwn)),
  };
}

/** As many as a backfill lists at a time. */
const WITHDRAWN_KEPT = 500;

export function isWithdrawn({ deliveries, withdrawn = [] }: Ledger, id: string): boolean {
  return !deliveries[id] && withdrawn.includes(id);
}

/** Gives up a delivery that failed or is unread, and takes it out of the months in which it is held. */
export function withdrawDelivery(ledger: Ledger, id: string): void {
  const open = ledger.deliveries[id];
  // One that was taken in part counts in its months, and may be read again.
  const counts = (entry?: MonthEntry): boolean => piecesOf(entry).some(({ delivery }) => delivery === id);
  if (open && !Object.values(ledger.months).some(counts))
    ledger.withdrawn = [...(ledger.withdrawn ?? []), id].slice(-WITHDRAWN_KEPT);
  closeDeliveries(ledger, [id]);
  for (const entry of Object.values(ledger.months)) {
    if (entry) entry.held = entry.held.filter((held) => held.delivery !== id);
  }
  dropEmptyEntries(ledger);
}

/** Takes a piece out of its months. Pieces with the same rows go with it, since they counted as one. */
export function withdrawPiece(ledger: Ledger, id: string): void {
  for (const entry of Object.values(ledger.months)) {
    const own = entry?.accepted?.pieces?.find(({ delivery }) => delivery === id);
    if (entry && own) dropPieces(entry, (piece) => rowsOf(piece) === rowsOf(own));
  }
}
