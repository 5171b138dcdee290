// A month of pieces. All that the ledger says of it follows from its pieces, so their rows are joined only when it is loaded.
import { sumOf } from '../../util/arithmetic.ts';
import { compareText, formatCount } from '../../util/words.ts';
import { isWholeMonth, lackingDays, partialFile, type PartialMonth } from '../calendar/coverage.ts';
import type { Month } from '../calendar/month.ts';
import { stampOf } from '../calendar/time.ts';
import { UsageError } from '../errors.ts';
import { sourceTypeOf } from '../sources/address.ts';
import { digestToLoad } from './entries.ts';
import type { AcceptedMonth, DeliveredMonth, MonthEntry } from './ledger.ts';
import { fullDigestOf } from '../records/clean-files.ts';

/** The stamp of a month that lost its last piece. It leaves the graph as a removed month does, and shuts out no delivery. */
export const EMPTIED = stampOf(0);

const JOINED = 'pieces-';

/** One workflow reads all the pieces of a command, and its history has a limit. */
const MOST_AT_ONCE = 1000;

export function checkPieceCount(count: number): void {
  if (count <= MOST_AT_ONCE) return;
  throw new UsageError(
    `--append takes up to ${formatCount(MOST_AT_ONCE)} files at a time, and these are ${formatCount(count)}. Give fewer, or use \`backfill --append\`, which takes any number from raw/ or from a source.`,
  );
}

/** The deliveries that make up a month, with those that only repeat another. A whole month is its own one piece. */
export function piecesOf(entry: MonthEntry | undefined): DeliveredMonth[] {
  return entry?.accepted && entry.removed === null ? (entry.accepted.pieces ?? [entry.accepted]) : [];
}

/** The pieces whose rows are the month's. Of those with the same rows, only the newest counts. */
export function countedPieces(accepted: AcceptedMonth): DeliveredMonth[] {
  return accepted.pieces ? distinct(accepted.pieces) : [accepted];
}

/** The delivery that came without --append, if the month has one. */
export function wholeOf({ pieces, ...whole }: AcceptedMonth): DeliveredMonth | undefined {
  return pieces ? pieces.find(({ appended }) => !appended) : whole;
}

/** Whether a month has a delivery that is all of it. Otherwise it gives way to one, and BTS is asked for it. */
export function hasWholeFile(month: Month, accepted: AcceptedMonth | null | undefined): boolean {
  const whole = accepted && wholeOf(accepted);
  return whole ? isWholeMonth(month, whole) : false;
}

/** `repeated` counts the flights of a new piece that the others have. It is null if that is not known. */
export function setPieces(entry: MonthEntry, given: readonly DeliveredMonth[], repeated: number | null = 0): void {
  const pieces = given.toSorted((a, b) => compareText(a.delivery, b.delivery));
  const newest = pieces.at(-1);
  const [before, digest, earlier] = [
    entry.removed ? null : entry.accepted,
    digestToLoad(entry),
    distinct(piecesOf(entry)),
  ];
  entry.accepted = newest && pieces.some(({ appended }) => appended) ? joined(pieces, newest) : (newest ?? null);
  entry.removed = newest ? null : EMPTIED;
  if (digestToLoad(entry) !== digest) entry.failure = null;
  if (!entry.accepted || !mayRepeat(distinct(pieces))) return;

  const hidden = sumOf(earlier, ({ flights }) => flights) - (before?.flights ?? 0);
  const now = new Set(pieces.map(rowsOf));
  const isKnown = before && !before.isUncounted && (hidden === 0 || earlier.every((piece) => now.has(rowsOf(piece))));
  if (isKnown && repeated !== null) entry.accepted.flights -= hidden + repeated;
  else entry.accepted.isUncounted = true;
}

/** Enters how many flights a month's pieces have once they are joined, unless the pieces have changed meanwhile. */
export function enterCount(
  entry: MonthEntry | undefined,
  { reading, flights }: Pick<DeliveredMonth, 'reading' | 'flights'>,
): void {
  if (entry?.accepted?.reading === reading) entry.accepted = { ...entry.accepted, flights, isUncounted: undefined };
}

/** Enters a second reading of a piece. If its rows are now others, the pieces that repeated it would count too, so they go. */
export function refreshPiece(entry: MonthEntry, read: DeliveredMonth): void {
  const own = piecesOf(entry).find(({ delivery }) => delivery === read.delivery);
  if (!own) return;
  const isKept = (piece: DeliveredMonth): boolean =>
    piece !== own && (own.content === read.content || rowsOf(piece) !== rowsOf(own));
  const refreshed = own.appended ? { ...own, ...read } : { ...own, ...read, appended: undefined, origin: undefined };
  setPieces(entry, [...piecesOf(entry).filter(isKept), refreshed], own.content === read.content ? 0 : null);
}

/** Takes pieces out of a month, whether they are accepted or held. Says whether that changed the month's rows. */
export function dropPieces(entry: MonthEntry, isDropped: (piece: DeliveredMonth) => boolean): boolean {
  entry.held = entry.held.filter((hold) => !isDropped(hold));
  const [pieces, before] = [entry.accepted?.pieces ?? [], digestToLoad(entry)];
  if (!pieces.some(isDropped)) return false;
  const { removed } = entry;
  setPieces(
    entry,
    pieces.filter((piece) => !isDropped(piece)),
  );
  if (removed !== null) entry.removed = removed;
  return removed === null && digestToLoad(entry) !== before;
}

/** Equal for pieces that count as one. */
export function rowsOf({ content, onlyAlike, delivery }: DeliveredMonth): string {
  return onlyAlike ? delivery : content;
}

/** Enough of a piece's digest to know its rows again. */
export function markOf({ content }: DeliveredMonth): string {
  return content.slice(0, 16);
}

/** The marks of all pieces that a month has, or has had before a whole one took over. A stream sends none of its own again. */
export function marksOf(accepted: AcceptedMonth): string[] {
  const own = (accepted.pieces ?? []).filter((piece) => !isOfStream(piece));
  return [...new Set([...(wholeOf(accepted)?.tookOver ?? []), ...own.map(markOf)])];
}

export function isOfStream({ origin }: DeliveredMonth): boolean {
  return sourceTypeOf(origin) === 'kafka';
}

/** Rows without a day may be of any. */
export function shareDays(a: Pick<DeliveredMonth, 'days'>, b: Pick<DeliveredMonth, 'days'>): boolean {
  return a.days.length === 0 || b.days.length === 0 || a.days.some((day) => b.days.includes(day));
}

export function areNamesakes(a: DeliveredMonth, b: DeliveredMonth): boolean {
  return a.files.join() === b.files.join() && shareDays(a, b);
}

/** Whether some of these pieces can have the same flights. Then it matters which came later. */
function mayRepeat(pieces: DeliveredMonth[]): boolean {
  return pieces.some((piece, at) => pieces.slice(0, at).some((other) => shareDays(piece, other)));
}

function joined(pieces: DeliveredMonth[], { delivery }: DeliveredMonth): AcceptedMonth {
  const counted = distinct(pieces);
  const isOrdered = mayRepeat(counted);
  const oldestFirst = pieces.filter((piece) => counted.includes(piece));
  const digestOf = (own: (piece: DeliveredMonth) => string): string => sumOfDigests(oldestFirst.map(own), isOrdered);
  return {
    delivery,
    reading: JOINED + digestOf(({ reading }) => reading),
    files: counted.flatMap(({ files }) => files),
    content: digestOf(({ content }) => content),
    ...(counted.some(({ fullContent }) => fullContent) && { fullContent: digestOf(fullDigestOf) }),
    flights: sumOf(counted, ({ flights }) => flights),
    rejected: sumOf(counted, ({ rejected }) => rejected),
    days: [...new Set(counted.flatMap(({ days }) => days))].sort((a, b) => a - b),
    pieces,
  };
}

/** Those that count, by their days, so that the same pieces give the same file in whichever order they came. */
export function distinct(oldestFirst: DeliveredMonth[]): DeliveredMonth[] {
  const newest = new Map(oldestFirst.map((piece) => [rowsOf(piece), piece]));
  return [...newest.values()].sort((a, b) => (a.days[0] ?? 0) - (b.days[0] ?? 0) || compareText(a.content, b.content));
}

/** A digest of digests, which ignores their order unless told otherwise. That of one is the digest itself. */
function sumOfDigests(digests: string[], isOrdered: boolean): string {
  const sum = digests.reduce(
    (total, digest, at) => total + BigInt(`0x${digest}`) * BigInt(isOrdered ? 2 * at + 1 : 1),
    0n,
  );
  return BigInt.asUintN(128, sum).toString(16).padStart(32, '0');
}

/** Both are null for a month that is not partial. */
export type PartialColumns = { [Column in keyof PartialMonth]: string | null };

/** A month that has only pieces is partial while some day has no row. Of pieces without dates, that cannot be told. */
export function partialOf(month: Month, accepted: AcceptedMonth): PartialMonth | undefined {
  if (!accepted.pieces) return partialFile(month, accepted);
  const isUnknown = accepted.pieces.some(({ days }) => days.length === 0);
  return isUnknown || hasWholeFile(month, accepted) ? undefined : lackingDays(month, accepted.days);
}
