import type { MonthEntry, DeliveredMonth } from './ledger.ts';
import type { Month } from '../calendar/month.ts';
import { counted, formatCount, listSome } from '../../util/words.ts';

const HOLDS_KEPT = 10;

export interface Terms {
  month: Month;
  stray: boolean;
  overlap: string | null;
  force: boolean;
  routesOnly: boolean | null;
}

export type Verdict = { verdict: 'accepted' } | { verdict: 'held' | 'stray' | 'superseded'; message: string };

/** Decides whether a delivery becomes its month, and writes that into the entry. Deciding twice changes nothing. */
export function decide(entry: MonthEntry, offer: DeliveredMonth, terms: Terms): Verdict {
  const { accepted, removed } = entry;
  const files = listSome(offer.files, 3);
  if (removed !== null && offer.delivery < removed) {
    return { verdict: 'superseded', message: `${files}: ${terms.month} was removed after this delivery.` };
  }
  if (accepted?.delivery === offer.delivery) {
    entry.accepted = offer;
    return { verdict: 'accepted' };
  }
  if (accepted && offer.delivery < accepted.delivery && !terms.stray) {
    return {
      verdict: 'superseded',
      message: `${files}: ${terms.month} has a newer delivery, ${listSome(accepted.files, 3)}.`,
    };
  }
  const doubt = doubtAbout(removed === null ? accepted : null, offer, terms);
  if (doubt !== null) {
    const message = `${files}: ${doubt}`;
    const others = entry.held.filter((hold) => hold.content !== offer.content);
    entry.held = [...others, { ...offer, stray: terms.stray, message }].slice(-HOLDS_KEPT);
    return { verdict: terms.stray ? 'stray' : 'held', message };
  }
  entry.accepted = offer;
  entry.held = entry.held.filter((hold) => hold.delivery > offer.delivery);
  entry.routesOnly = terms.routesOnly ?? entry.routesOnly;
  entry.removed = null;
  if (accepted?.content !== offer.content) entry.failure = null;
  return { verdict: 'accepted' };
}

function doubtAbout(
  current: DeliveredMonth | null,
  offer: DeliveredMonth,
  { month, stray, overlap, force }: Terms,
): string | null {
  // --force is meant for a file's main months. It must not let a few late flights replace the whole month after them.
  if (stray) {
    return `${counted(offer.flights, 'stray flight')} of ${month} held back, too few to be that month. To load them anyway, deliver the file with --month ${month}.`;
  }
  if (force || current?.content === offer.content) return null;
  if (overlap !== null) {
    return `${month} is held because ${overlap}. Deliver only the file that is right, or add --force to load all their rows.`;
  }
  if (!current) return null;
  const remedy = 'If the month comes in several files, deliver them together. To replace it anyway, add --force.';
  if (offer.flights < current.flights / 2) {
    return `${month} is held because this would cut it from ${formatCount(current.flights)} to ${counted(offer.flights, 'flight')}. ${remedy}`;
  }
  const dropped = current.days.filter((day) => !offer.days.includes(day));
  if (dropped.length > 0) {
    return `${month} is held because this would drop ${counted(dropped.length, 'day')} that it has (${listSome(dropped.map(String))}). ${remedy}`;
  }
  return null;
}
