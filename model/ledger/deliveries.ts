// The life of a delivery in the ledger: it is opened, and then read, refused or withdrawn.
import { listSome } from '../../util/words.ts';
import type { Month } from '../calendar/month.ts';
import { includesMonth, type Period } from '../calendar/period.ts';
import { InputError } from '../errors.ts';
import { type Delivery, type ReadingManifest, rejectedIn } from '../records/delivery.ts';
import { decide, type Verdict } from './acceptance.ts';
import { entryOf, type Ledger, type OpenDelivery } from './ledger.ts';

export type MonthVerdict = Verdict & { month: Month; flights: number; rejected: number };

export function openDelivery(ledger: Ledger, { id, parts }: Delivery): OpenDelivery {
  return (ledger.deliveries[id] ??= { files: parts.map(({ name }) => name), failure: null });
}

/** A delivery with too many rejects stays open, and names its reading so that the rejects can be found. */
export function enterRefusal(ledger: Ledger, delivery: Delivery, { reading }: ReadingManifest): void {
  openDelivery(ledger, delivery).reading = reading;
}

/** Closes a delivery and decides on each of its months, or on those of `period`. */
export function enterReading(
  ledger: Ledger,
  { id, parts, force, routesOnly }: Delivery,
  { reading, kind, months, sources }: ReadingManifest,
  period?: Period,
): MonthVerdict[] {
  const allFiles = parts.map(({ name }) => name);
  if (ledger.kind !== null && ledger.kind !== kind) {
    throw new InputError(
      listSome(allFiles, 3),
      `it holds ${kind}, and the dataset "${ledger.dataset}" holds ${ledger.kind}`,
      'Name another dataset with --dataset',
    );
  }
  ledger.kind = kind;
  closeDelivery(ledger, id, allFiles);
  return months
    .filter(({ month }) => !period || includesMonth(period, month))
    .map(({ month, parts: positions, content, flights, days, stray, overlap }) => {
      const own = sources.filter((_, position) => positions.includes(position));
      const [files, rejected] = [own.map(({ name }) => name), rejectedIn(own)];
      const delivered = { delivery: id, reading, files, content, flights, rejected, days };
      const verdict = decide(entryOf(ledger, month), delivered, { month, stray, overlap, force, routesOnly });
      return { month, flights, rejected, ...verdict };
    });
}

/** Gives up a delivery that failed, and takes it out of the months in which it is held. */
export function withdrawDelivery(ledger: Ledger, id: string): void {
  closeDelivery(ledger, id, []);
  for (const entry of Object.values(ledger.months)) {
    if (entry) entry.held = entry.held.filter((held) => held.delivery !== id);
  }
  ledger.months = Object.fromEntries(
    Object.entries(ledger.months).filter(([, entry]) => entry?.accepted ?? entry?.removed ?? entry?.held[0]),
  );
}

/** Takes a delivery off the open list, and with it the older failures of files that it has now delivered whole. */
function closeDelivery(ledger: Ledger, id: string, files: readonly string[]): void {
  ledger.deliveries = Object.fromEntries(
    Object.entries(ledger.deliveries).filter(
      ([other, open]) =>
        other !== id && !(other < id && open?.failure && open.files.every((file) => files.includes(file))),
    ),
  );
}
