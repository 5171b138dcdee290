import { compareText, counted, formatCount, listSome } from '../../util/words.ts';
import type { Month } from '../calendar/month.ts';
import { differByPartNumber } from './file-names.ts';
import type { DeliveredMonth, MonthEntry } from './ledger.ts';

const HOLDS_KEPT = 10;

/** Two files have almost nothing in common below this share of the smaller one. Some rows look alike by chance. */
const ALMOST_NOTHING = 0.1;

/** What the decision on a month depends on besides its rows: the reader's doubts and the delivery's flags. */
interface AcceptanceFacts {
  month: Month;
  /** The word for one row. */
  edge: string;
  stray: boolean;
  overlap: string | null;
  /** How many of the rows are in the month's accepted delivery too, if the two were compared. */
  shared?: number;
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
    entry.accepted = { ...accepted, ...delivered };
    return { verdict: 'accepted' };
  }
  if (accepted && delivered.delivery < accepted.delivery && !facts.stray) {
    return {
      verdict: 'superseded',
      message: `${files}: ${facts.month} has a newer delivery, ${listSome(accepted.files, 3)}.`,
    };
  }
  const current = removed === null ? accepted : null;
  const doubt = doubtAbout(current, delivered, facts);
  if (doubt !== null) {
    const message = `${files}: ${doubt}`;
    entry.held = withHold(entry.held, { ...delivered, stray: facts.stray, message });
    return { verdict: facts.stray ? 'stray' : 'held', message };
  }
  const isReplacing = current !== null && current.content !== delivered.content;
  entry.accepted = isReplacing ? { ...delivered, replaced: replacement(current, delivered, facts) } : delivered;
  entry.held = entry.held.filter((hold) => hold.delivery > delivered.delivery);
  entry.routesOnly = facts.routesOnly ?? entry.routesOnly;
  entry.removed = null;
  if (accepted?.content !== delivered.content) entry.failure = null;
  return { verdict: 'accepted' };
}

/** Oldest first, also when an earlier delivery is read later. Of the same rows, only the newest delivery is kept. */
function withHold(held: MonthEntry['held'], hold: MonthEntry['held'][number]): MonthEntry['held'] {
  const all = [...held, hold].sort((a, b) => compareText(a.delivery, b.delivery));
  return all.filter((each) => each === all.findLast(({ content }) => content === each.content)).slice(-HOLDS_KEPT);
}

function doubtAbout(current: DeliveredMonth | null, delivered: DeliveredMonth, facts: AcceptanceFacts): string | null {
  const { month, edge, stray, overlap, force } = facts;
  // --force is meant for a file's main months. It must not let a few late flights replace the whole month after them.
  if (stray) {
    return `${counted(delivered.flights, `stray ${edge}`)} of ${month} held back, too few to be that month. To load them anyway, deliver the file with --month ${month}.`;
  }
  if (force || current?.content === delivered.content) return null;
  if (overlap !== null) {
    return `${month} is held because ${overlap}. Deliver only the file that is right, or add --force to load all their rows.`;
  }
  if (!current) return null;
  const remedy = 'If the month comes in several files, deliver them together. To replace it anyway, add --force.';
  if (delivered.flights < current.flights / 2) {
    return `${month} is held because this would cut it from ${formatCount(current.flights)} to ${counted(delivered.flights, edge)}. ${remedy}`;
  }
  const dropped = current.days.filter((day) => !delivered.days.includes(day));
  if (dropped.length > 0) {
    return `${month} is held because this would drop ${counted(dropped.length, 'day')} that it has (${listSome(dropped.map(String))}). ${remedy}`;
  }
  const sibling = current.files.find((own) => delivered.files.some((file) => differByPartNumber(own, file)));
  const repeatsNames = current.files.every((own) => delivered.files.includes(own));
  if (sibling !== undefined && !repeatsNames && haveLittleInCommon(current, delivered, facts)) {
    return `${month} is held because this looks like another part of it: its name differs from ${sibling} only by a number, and the two ${inCommon(facts)}. ${remedy}`;
  }
  return null;
}

function replacement(current: DeliveredMonth, delivered: DeliveredMonth, facts: AcceptanceFacts): string {
  const describe = ({ files, flights }: DeliveredMonth): string =>
    `${listSome(files, 3)} (${counted(flights, facts.edge)})`;
  const sentence = `${facts.month}: ${describe(delivered)} replaces ${describe(current)}.`;
  return haveLittleInCommon(current, delivered, facts)
    ? `${sentence} Warning: the two ${inCommon(facts)}. If both belong to the month, deliver them together.`
    : sentence;
}

function haveLittleInCommon(a: DeliveredMonth, b: DeliveredMonth, { shared }: AcceptanceFacts): boolean {
  return shared !== undefined && shared < ALMOST_NOTHING * Math.min(a.flights, b.flights);
}

function inCommon({ shared, edge }: AcceptanceFacts): string {
  return `have ${shared ? `only ${counted(shared, edge)}` : `no ${edge}`} in common`;
}
