// Which pieces from one object are versions of each other. A feed can correct an object, or write each day to the same one.
import { sumOf } from '../../util/arithmetic.ts';
import type { Month } from '../calendar/month.ts';
import type { DeliveredMonth, Ledger } from './ledger.ts';

/** What one delivery has of each of its months. */
type ByMonth = ReadonlyMap<Month, DeliveredMonth>;

/** The pieces in the ledger that came from an origin, held or not, by delivery. */
export function piecesFrom({ months }: Ledger, origin: string | undefined): Map<string, ByMonth> {
  const found = new Map<string, ByMonth>();
  for (const [month, entry] of origin === undefined ? [] : Object.entries(months)) {
    for (const piece of [...(entry?.accepted?.pieces ?? []), ...(entry?.held ?? [])]) {
      if (piece.origin === origin) found.set(piece.delivery, new Map(found.get(piece.delivery)).set(month, piece));
    }
  }
  return found;
}

/**
 * The deliveries that `own` is a version of: those with the same days. One that has only gained or only lost days must
 * also have mostly the same flights, or else a day's file with a few late flights would replace the day before. `sharedWith`
 * counts the flights that `own` has in common with a piece.
 */
export function versionsAmong(
  pieces: ReadonlyMap<string, ByMonth>,
  own: ByMonth,
  sharedWith: (month: Month, piece: DeliveredMonth) => number,
): Set<string> {
  const sizeOf = (some: ByMonth): number => sumOf([...some.values()], ({ flights }) => flights);
  const isVersion = (other: ByMonth): boolean => {
    const [hasGained, hasLost] = [!isWithin(own, other), !isWithin(other, own)];
    if (hasGained === hasLost) return !hasGained;
    const shared = sumOf([...other], ([month, piece]) => (own.has(month) ? sharedWith(month, piece) : 0));
    return shared > Math.min(sizeOf(own), sizeOf(other)) / 2;
  };
  return new Set([...pieces].flatMap(([id, other]) => (isVersion(other) ? [id] : [])));
}

function isWithin(some: ByMonth, all: ByMonth): boolean {
  return [...some].every(([month, { days }]) => {
    const theirs = all.get(month)?.days;
    return theirs && (theirs.length === 0 || days.every((day) => theirs.includes(day)));
  });
}
