import { counted, formatCount, listSome } from '../../util/words.ts';
import type { Month } from '../calendar/month.ts';
import type { DeliveredMonth, MonthEntry } from './ledger.ts';

const HOLDS_KEPT = 10;

/** What the decision on a month depends on besides its rows: the reader's doubts and the delivery's flags. */
interface AcceptanceFacts {
  month: Month;
  stray: boolean;
  overlap: string | null;
  force: boolean;
  routesOnly: boolean | null;
}

export type Verdict = { verdict: 'accepted' } | { verdict: 'held' | 'stray' | 'superseded'; message: string };

/** Decides whether a delivery becomes its month, and writes that into the entry. Deciding twice changes nothing. */
export function decide(entry: MonthEntry, delivered: DeliveredMonth, facts: AcceptanceFacts): Verdict {
  const { accepted, removed } = entry;
  const files = listSome(delivered.files, 3);
  if (removed !== null && delivered.delivery < removed) {
    return { verdict: 'superseded', message: `${files}: ${facts.month} was removed after this delivery.` };
  }
  if (accepted?.delivery === delivered.delivery) {
    entry.accepted = delivered;
    return { verdict: 'accepted' };
  }
  if (accepted && delivered.delivery < accepted.delivery && !facts.stray) {
    return {
      verdict: 'superseded',
      message: `${files}: ${facts.month} has a newer delivery, ${listSome(accepted.files, 3)}.`,
    };
  }
  const doubt = doubtAbout(removed === null ? accepted : null, delivered, facts);
  if (doubt !== null) {
    const message = `${files}: ${doubt}`;
    const others = entry.held.filter((hold) => hold.content !== delivered.content);
    entry.held = [...others, { ...delivered, stray: facts.stray, message }].slice(-HOLDS_KEPT);
    return { verdict: facts.stray ? 'stray' : 'held', message };
  }
  entry.accepted = delivered;
  entry.held = entry.held.filter((hold) => hold.delivery > delivered.delivery);
  entry.routesOnly = facts.routesOnly ?? entry.routesOnly;
  entry.removed = null;
  if (accepted?.content !== delivered.content) entry.failure = null;
  return { verdict: 'accepted' };
}

function doubtAbout(
  current: DeliveredMonth | null,
  delivered: DeliveredMonth,
  { month, stray, overlap, force }: AcceptanceFacts,
): string | null {
  // --force is meant for a file's main months. It must not let a few late flights replace the whole month after them.
  if (stray) {
    return `${counted(delivered.flights, 'stray flight')} of ${month} held back, too few to be that month. To load them anyway, deliver the file with --month ${month}.`;
  }
  if (force || current?.content === delivered.content) return null;
  if (overlap !== null) {
    return `${month} is held because ${overlap}. Deliver only the file that is right, or add --force to load all their rows.`;
  }
  if (!current) return null;
  const remedy = 'If the month comes in several files, deliver them together. To replace it anyway, add --force.';
  if (delivered.flights < current.flights / 2) {
    return `${month} is held because this would cut it from ${formatCount(current.flights)} to ${counted(delivered.flights, 'flight')}. ${remedy}`;
  }
  const dropped = current.days.filter((day) => !delivered.days.includes(day));
  if (dropped.length > 0) {
    return `${month} is held because this would drop ${counted(dropped.length, 'day')} that it has (${listSome(dropped.map(String))}). ${remedy}`;
  }
  return null;
}
