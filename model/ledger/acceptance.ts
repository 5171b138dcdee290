import { compareText, counted, formatCount, listSome } from '../../util/words.ts';
import type { Month } from '../calendar/month.ts';
import { differByPartNumber } from './file-names.ts';
import { digestToLoad } from './entries.ts';
import type { AcceptedMonth, DeliveredMonth, Hold, MonthEntry } from './ledger.ts';
import { fullDigestOf } from '../records/clean-files.ts';
import { marksOf, refreshPiece, wholeOf } from './pieces.ts';

/** For each name. Files of other names may each be a part of the month, and none of those is forgotten. */
const HOLDS_KEPT = 10;

/** Two files have almost nothing in common below this share of the smaller one. Some rows look alike by chance. */
const ALMOST_NOTHING = 0.1;

/** How the rows of a delivery compare with those that its month has. */
export interface Likeness {
  /** The rows that look the same in both. */
  shared: number;
  /** Those of them that are the same. Where the columns are few, different rows look alike too. */
  repeated: number;
  /** The month's rows on the days that the delivery has. */
  onItsDays: number;
}

/** What the decision on a month depends on besides its rows: the reader's doubts and the delivery's flags. */
export interface AcceptanceFacts {
  month: Month;
  /** The word for one row. */
  edge: string;
  stray: boolean;
  overlap: string | null;
  /** Absent if the rows were not compared. */
  likeness?: Likeness;
  /** The delivery has been read before, so it must not undo what has been done to the month since. */
  wasDecided?: boolean;
  force: boolean;
  /** For a held piece that is forced: what its hold found. */
  isCorrection?: boolean;
  routesOnly: boolean | null;
}

export type Verdict =
  { verdict: 'accepted'; notice?: string } | { verdict: 'held' | 'stray' | 'superseded'; message: string };

/** Decides whether a delivery becomes its month, and writes that into the entry. Deciding twice changes nothing. */
export function decide(entry: MonthEntry, delivered: DeliveredMonth, facts: AcceptanceFacts): Verdict {
  const { accepted, removed } = entry;
  const files = listSome(delivered.files, 3);
  if (removed !== null && delivered.delivery < removed) {
    return { verdict: 'superseded', message: `${files}: ${facts.month} was removed after this delivery.` };
  }
  const whole = accepted && wholeOf(accepted);
  if (accepted && whole?.delivery === delivered.delivery) {
    if (accepted.pieces) refreshPiece(entry, delivered);
    else entry.accepted = { ...accepted, ...delivered };
    return { verdict: 'accepted' };
  }
  // A whole month takes over from pieces even if some of them came while it waited to be read.
  const latest = facts.wasDecided ? accepted : whole;
  if (latest && delivered.delivery < latest.delivery && !facts.stray) {
    return {
      verdict: 'superseded',
      message: `${files}: ${facts.month} has a newer delivery, ${listSome(latest.files, 3)}.`,
    };
  }
  const current = removed === null ? accepted : null;
  const doubt = doubtAbout(current, delivered, facts);
  if (doubt !== null) {
    const message = `${files}: ${doubt}`;
    const isPart = current !== null && facts.overlap === null && haveLittleInCommon(current, delivered, facts);
    entry.held = withHold(entry.held, { ...delivered, stray: facts.stray, message, ...(isPart && { isPart }) });
    return { verdict: facts.stray ? 'stray' : 'held', message };
  }
  if (digestToLoad(entry) !== fullDigestOf(delivered)) entry.failure = null;
  const isReplacing = current !== null && current.content !== delivered.content;
  entry.accepted = {
    ...delivered,
    ...(isReplacing && { replaced: replacement(current, delivered, facts) }),
    ...(current && (current.pieces ?? current.tookOver) && { tookOver: marksOf(current) }),
  };
  entry.held = entry.held.filter((hold) => hold.delivery > delivered.delivery);
  entry.routesOnly = facts.routesOnly ?? entry.routesOnly;
  entry.removed = null;
  return { verdict: 'accepted' };
}

/** Oldest first, also when an earlier delivery is read later. Of the same rows, only the newest delivery is kept. */
export function withHold(held: Hold[], hold: Hold): Hold[] {
  const all = [...held, hold].sort((a, b) => compareText(a.delivery, b.delivery));
  const newest = new Map(all.map((each) => [each.content, each]));
  const kept = all.filter((each) => each === newest.get(each.content));
  const namesakes = kept.filter(({ files, appended }) => !appended && files.join() === hold.files.join());
  const forgotten = namesakes.slice(0, -HOLDS_KEPT);
  return kept.filter((each) => !forgotten.includes(each));
}

function doubtAbout(current: AcceptedMonth | null, delivered: DeliveredMonth, facts: AcceptanceFacts): string | null {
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
  const remedy =
    'If the month comes in several files, deliver them together, or add this one to it with --append. To replace it anyway, add --force.';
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
    ? `${sentence} Warning: the two ${inCommon(facts)}. If both belong to the month, deliver them together, or the earlier one again with --append.`
    : sentence;
}

function haveLittleInCommon(a: DeliveredMonth, b: DeliveredMonth, { likeness }: AcceptanceFacts): boolean {
  return likeness !== undefined && likeness.shared < ALMOST_NOTHING * Math.min(a.flights, b.flights);
}

function inCommon({ likeness, edge }: AcceptanceFacts): string {
  return `have ${likeness?.shared ? `only ${counted(likeness.shared, edge)}` : `no ${edge}`} in common`;
}
