// Whether a delivery that came without --append becomes its month.
import { compareText, counted, formatCount, listSome } from '../../util/words.ts';
import { isWholeMonth } from '../calendar/coverage.ts';
import { describeDays, nameDays } from '../calendar/day.ts';
import type { Month } from '../calendar/month.ts';
import { fullDigestOf } from '../records/clean-files.ts';
import { digestToLoad } from './entries.ts';
import type { AcceptedMonth, DeliveredMonth, Hold, MonthEntry } from './ledger.ts';
import { hasWholeFile, marksOf, refreshPiece, shareDays, wholeOf } from './pieces.ts';

/** For each name. A hold that has flights of its own is never forgotten. */
const HOLDS_KEPT = 10;

/** A correction may lack this share of the flights that it corrects. */
const MOST_LACKED = 0.1;

const REMEDY =
  'If the month comes in several files, deliver them together, or add this one to it with --append. To replace it anyway, add --force.';

/** How the flights of a delivery compare with earlier ones. */
export interface Likeness {
  /** Those that are the same by their key. */
  repeated: number;
  /** Those that have no key, if they look like copies. */
  copied: number;
  /** What the rows that have no key are, if they have values enough to tell. */
  withoutKey?: 'same' | 'others' | 'unsure';
  /** Those that are the same by their key, or agree in as much of it as they have. */
  shared: number;
  /** The carriers of the earlier flights that the delivery has no flight of. */
  lostOperators: string[];
}

/** What the decision on a month depends on besides its rows: the reader's doubts and the delivery's flags. */
export interface AcceptanceFacts {
  month: Month;
  /** The word for one row. */
  edge: string;
  stray: boolean;
  /** The delivery has a whole other month, and only runs into this one. */
  spills?: boolean;
  overlap: string | null;
  /** Absent if the rows were not compared with the month's. */
  likeness?: Likeness;
  /** The same for the month's earlier holds, by delivery. */
  likenessToHolds?: ReadonlyMap<string, Likeness | undefined>;
  /** For a piece: the other deliveries that are versions of the same object. */
  versions?: ReadonlySet<string>;
  /** The delivery has been read before, so it must not undo what has been done to the month since. */
  wasDecided?: boolean;
  force: boolean;
  /** For a held piece that is forced: what its hold found. */
  isCorrection?: boolean;
  routesOnly: boolean | null;
}

export type Verdict =
  | { verdict: 'accepted'; notice?: string }
  | {
      verdict: 'held' | 'stray' | 'superseded';
      message: string;
      /** Equal for the holds that one alert covers. */ occasion?: string;
      /** A later delivery of other rows was decided on first. */ isOvertaken?: boolean;
    };

/** Decides whether a delivery becomes its month, and writes that into the entry. Deciding twice changes nothing. */
export function decide(entry: MonthEntry, delivered: DeliveredMonth, facts: AcceptanceFacts): Verdict {
  const { accepted, removed } = entry;
  const { month, force } = facts;
  const files = listSome(delivered.files, 3);
  if (removed !== null && delivered.delivery < removed) {
    return { verdict: 'superseded', message: `${files}: ${month} was removed after this delivery.` };
  }
  const whole = accepted && wholeOf(accepted);
  if (accepted && whole?.delivery === delivered.delivery) {
    if (accepted.pieces) refreshPiece(entry, delivered);
    else entry.accepted = { ...accepted, ...delivered };
    return { verdict: 'accepted' };
  }
  const current = removed === null ? accepted : null;
  const losses = current && current.content !== delivered.content ? lossesOf(current, delivered, facts) : [];
  // --force is meant for a file's main months. It must not let a few late flights replace the whole month after them.
  if (facts.stray || (facts.spills && losses.length > 0)) return holdStrays(entry, delivered, current, facts);

  // A whole month takes over from pieces even if some of them came while it waited to be read.
  const latest = facts.wasDecided ? accepted : whole;
  if (latest && delivered.delivery < latest.delivery && !(force && isHeld(entry, delivered))) {
    const message = `${files}: ${month} has a newer delivery, ${listSome(latest.files, 3)}.`;
    const own = facts.likeness && !facts.wasDecided ? delivered.flights - facts.likeness.shared : 0;
    const isOvertaken = !facts.wasDecided && latest.content !== delivered.content;
    if (!isMuchOf(delivered, own)) return { verdict: 'superseded', message, ...(isOvertaken && { isOvertaken }) };
    const doubt = `${message} This is held because the month lacks ${formatCount(own)} of its ${counted(delivered.flights, facts.edge)}. ${REMEDY}`;
    entry.held = withHold(entry.held, { ...delivered, stray: false, isPart: true, message: doubt });
    return { verdict: 'held', message: doubt };
  }
  const doubt = force || current?.content === delivered.content ? null : doubtAbout(losses, facts);
  if (doubt !== null) {
    const message = `${files}: ${doubt}`;
    const isPart = facts.overlap === null && isMuchOf(delivered, delivered.flights - (facts.likeness?.shared ?? 0));
    entry.held = withHold(entry.held, { ...delivered, stray: false, message, ...(isPart && { isPart }) });
    return { verdict: 'held', message };
  }

  if (digestToLoad(entry) !== fullDigestOf(delivered)) entry.failure = null;
  const replaced = current && current.content !== delivered.content ? current : null;
  entry.accepted = {
    ...delivered,
    ...(replaced && { replaced: replacement(replaced, delivered, facts) }),
    ...(current && (current.pieces ?? current.tookOver) && { tookOver: marksOf(current) }),
  };
  const earlier = entry.held;
  entry.held = earlier.flatMap((hold) =>
    hold.delivery > delivered.delivery ? hold : outlasting(hold, delivered, facts),
  );
  const hasGivenWay = replaced && !force && !replaced.pieces && !isWholeMonth(month, replaced);
  if (hasGivenWay && facts.likeness && isMuchOf(replaced, replaced.flights - facts.likeness.shared)) {
    const lacked = replaced.flights - facts.likeness.shared;
    entry.held = withHold(entry.held, lackedStrays(replaced, lacked, delivered, facts));
  }
  entry.routesOnly = facts.routesOnly ?? entry.routesOnly;
  entry.removed = null;
  const notices = entry.held.filter((hold) => hold.isLacked && !earlier.includes(hold)).map(({ message }) => message);
  if (notices.length === 0) return { verdict: 'accepted' };
  return { verdict: 'accepted', notice: [entry.accepted.replaced ?? [], notices].flat().join(' ') };
}

export function isHeld({ held }: MonthEntry, { delivery }: DeliveredMonth): boolean {
  return held.some((hold) => hold.delivery === delivery);
}

/** The earlier holds whose flights a new delivery of the month has to be compared with. */
export function holdsToCompare(entry: MonthEntry | undefined, delivered: DeliveredMonth): Hold[] {
  return (entry?.held ?? []).filter(
    (hold) => (hold.stray || hold.isPart) && hold.delivery < delivered.delivery && shareDays(hold, delivered),
  );
}

/** Oldest first, also when an earlier delivery is read later. Of the same rows, only the newest delivery is kept. */
export function withHold(held: Hold[], hold: Hold): Hold[] {
  const all = [...held, hold].sort((a, b) => compareText(a.delivery, b.delivery));
  const newest = new Map(all.map((each) => [each.content, each]));
  const kept = all.filter((each) => each === newest.get(each.content));
  const namesakes = kept.filter(
    ({ files, appended, isPart, stray }) => !appended && !isPart && !stray && files.join() === hold.files.join(),
  );
  const forgotten = namesakes.slice(0, -HOLDS_KEPT);
  return kept.filter((each) => !forgotten.includes(each));
}

const isMuchOf = ({ flights }: DeliveredMonth, some: number): boolean => some > MOST_LACKED * flights;

/** What the month would lose beyond what a correction may, as things that the delivery lacks. */
function lossesOf(current: AcceptedMonth, delivered: DeliveredMonth, facts: AcceptanceFacts): string[] {
  const { month, edge, likeness } = facts;
  const days = current.days.filter((day) => !delivered.days.includes(day));
  const ofDays = days.length > 0 ? [nameDays(describeDays(days))] : [];
  const lacked = current.flights - (likeness?.shared ?? delivered.flights);
  const ofFlights = `${formatCount(lacked)} of the month's ${counted(current.flights, edge)}`;
  // A whole month is the better word on a month that has only pieces or some days, unless it is far smaller.
  if (!hasWholeFile(month, current) && isWholeMonth(month, delivered))
    return [...(delivered.flights < current.flights / 2 ? [ofFlights] : []), ...ofDays];
  const operators = likeness?.lostOperators ?? [];
  return [
    ...(isMuchOf(current, lacked) ? [ofFlights] : []),
    ...(operators.length > 0 ? [`every ${edge} of ${listSome(operators)}`] : []),
    ...ofDays,
  ];
}

function doubtAbout(losses: string[], { month, overlap }: AcceptanceFacts): string | null {
  if (overlap !== null) {
    return `${month} is held because ${overlap}. Deliver only the file that is right, or add --force to load all their rows.`;
  }
  if (losses.length === 0) return null;
  return `${month} is held because this lacks ${losses.join(', and ')}. ${REMEDY}`;
}

function replacement(current: DeliveredMonth, delivered: DeliveredMonth, facts: AcceptanceFacts): string {
  const { month, edge, likeness } = facts;
  const describe = ({ files, flights }: DeliveredMonth): string => `${listSome(files, 3)} (${counted(flights, edge)})`;
  const lacked = likeness ? current.flights - likeness.shared : 0;
  const loss = lacked > 0 ? `, and lacks ${formatCount(lacked)} of those` : '';
  return `${month}: ${describe(delivered)} replaces ${describe(current)}${loss}.`;
}

// Strays, and other holds that have flights of their own.

/** `current` is what the month has. Strays that it has too need no hold. */
export function holdStrays(
  entry: MonthEntry,
  strays: DeliveredMonth,
  current: DeliveredMonth | null,
  facts: AcceptanceFacts,
): Verdict {
  const { month, edge, likeness, wasDecided } = facts;
  const subject = `${listSome(strays.files, 3)}: ${counted(strays.flights, `stray ${edge}`)} of ${month}`;
  const lacked = current?.content === strays.content ? 0 : strays.flights - (likeness?.shared ?? 0);
  if (lacked <= 0) return { verdict: 'stray', message: `${subject} left out, as already in that month.` };
  const message = `${subject} held back, too few to be that month. To load them anyway, deliver the file with --month ${month}.`;
  const hold = current ? lackedStrays(strays, lacked, current, facts) : { ...strays, stray: true, message };
  // A second reading must not bring back what an operator has dismissed.
  if (!wasDecided || isHeld(entry, strays)) entry.held = withHold(entry.held, hold);
  return { verdict: 'stray', message: hold.message };
}

function lackedStrays(strays: DeliveredMonth, lacked: number, own: DeliveredMonth, facts: AcceptanceFacts): Hold {
  const { month, edge } = facts;
  const file = listSome(strays.files, 3);
  const message = `${file} has ${counted(lacked, edge)} of ${month} that ${listSome(own.files, 3)} lacks. To add what is held, deliver ${file} again with --month ${month} --append. To dismiss it, \`remove\` its workflow id.`;
  return { ...strays, stray: true, isLacked: true, message };
}

/** What is left of an earlier hold once a delivery has become the month. */
function outlasting(hold: Hold, delivered: DeliveredMonth, facts: AcceptanceFacts): Hold[] {
  if (hold.content === delivered.content || !(hold.stray || hold.isPart)) return [];
  const shared = shareDays(hold, delivered) ? facts.likenessToHolds?.get(hold.delivery)?.shared : 0;
  if (shared === undefined) return [hold];
  const lacked = hold.flights - shared;
  if (hold.stray) return lacked > 0 ? [lackedStrays(hold, lacked, delivered, facts)] : [];
  return isMuchOf(hold, lacked) ? [hold] : [];
}
