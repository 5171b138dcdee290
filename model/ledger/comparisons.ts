// Which stored rows a delivery has to be compared with, before it can be decided on.
import { compareText } from '../../util/words.ts';
import type { Month } from '../calendar/month.ts';
import { type Delivery, type ReadingManifest, rejectedIn } from '../records/delivery.ts';
import { type AcceptanceFacts, holdsToCompare, type Likeness } from './acceptance.ts';
import { piecesToCompare } from './appending.ts';
import type { DeliveredMonth, Ledger } from './ledger.ts';
import { countedPieces, wholeOf } from './pieces.ts';
import { piecesFrom, versionsAmong } from './versions.ts';

/** Compares the delivery's rows of a month with those of earlier readings, oldest first. Undefined if that is not known. */
export type Compare = (month: Month, earlier: string[]) => Likeness | undefined;

type Compared = Pick<AcceptanceFacts, 'likeness' | 'likenessToHolds'>;

/** What a delivery has of each month, and how that compares with the month's rows and holds. */
export function compareDelivery(
  ledger: Ledger,
  delivery: Delivery,
  manifest: ReadingManifest,
  compare: Compare,
): { months: (Compared & { read: ReadMonth; delivered: DeliveredMonth })[]; versions: Set<string> } {
  const likenessTo = (month: Month, others: DeliveredMonth[]): Likeness | undefined => {
    const earlier = others.toSorted((a, b) => compareText(a.delivery, b.delivery)).map(({ reading }) => reading);
    return earlier.length > 0 && manifest.kind === ledger.kind ? compare(month, earlier) : undefined;
  };
  const own = manifest.months.map((read) => ({ read, delivered: deliveredMonth(delivery, manifest, read) }));
  const versions = versionsAmong(
    piecesFrom(ledger, delivery.append ? delivery.origin : undefined),
    new Map(own.map(({ read, delivered }) => [read.month, delivered])),
    (month, piece) => likenessTo(month, [piece])?.shared ?? 0,
  );
  const compared = ({ month, stray }: ReadMonth, delivered: DeliveredMonth): Compared => {
    const entry = ledger.months[month];
    if (delivery.append) return { likeness: likenessTo(month, piecesToCompare(entry, delivered, versions)) };
    const current = entry?.removed === null ? entry.accepted : null;
    const isNew = current && current.content !== delivered.content && wholeOf(current)?.delivery !== delivery.id;
    const holds = stray ? [] : holdsToCompare(entry, delivered);
    return {
      likeness: likenessTo(month, isNew ? countedPieces(current) : []),
      likenessToHolds: new Map(holds.map((hold) => [hold.delivery, likenessTo(month, [hold])])),
    };
  };
  return { months: own.map((each) => ({ ...each, ...compared(each.read, each.delivered) })), versions };
}

type ReadMonth = ReadingManifest['months'][number];

export function deliveredMonth(
  delivery: Delivery,
  { reading, sources }: ReadingManifest,
  read: ReadMonth,
): DeliveredMonth {
  const { parts, content, fullContent, flights, days, totals } = read;
  const own = parts.flatMap((position) => sources[position] ?? []);
  return {
    ...{ delivery: delivery.id, reading, files: own.map(({ name }) => name), content, fullContent, flights },
    ...{ rejected: rejectedIn(own), days, totals: totals && true },
    ...(delivery.append && { appended: true, origin: delivery.origin }),
  };
}

/** Makes the comparisons that a ledger calls for. One that has changed is decided on again, so the costly ones are kept. */
export function comparer(
  delivery: Delivery,
  reading: ReadingManifest,
  compare: (...asked: Parameters<Compare>) => Promise<Likeness | undefined>,
): (ledger: Ledger) => Promise<Compare> {
  const likeness = new Map<string, Likeness | undefined>();
  const known: Compare = (...asked) => likeness.get(String(asked));
  return async (ledger) => {
    // One result can decide what else is to be compared, so they are made one at a time.
    for (;;) {
      const wanted: Parameters<Compare>[] = [];
      compareDelivery(ledger, delivery, reading, (...asked) => {
        if (!likeness.has(String(asked))) wanted.push(asked);
        return known(...asked);
      });
      const [next] = wanted;
      if (!next) return known;
      likeness.set(String(next), await compare(...next));
    }
  };
}
