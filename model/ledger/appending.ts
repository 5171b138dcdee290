// Whether a delivery that came with --append joins its month.
import { sumOf } from '../../util/arithmetic.ts';
import { counted, formatCount, listSome } from '../../util/words.ts';
import { isWholeMonth } from '../calendar/coverage.ts';
import { describeDays, nameDays } from '../calendar/day.ts';
import { CHANCE_ROWS } from '../records/same-rows.ts';
import { type AcceptanceFacts, holdStrays, isHeld, type Verdict, withHold } from './acceptance.ts';
import type { DeliveredMonth, Hold, MonthEntry } from './ledger.ts';
import {
  areNamesakes,
  distinct,
  isOfStream,
  markOf,
  piecesOf,
  refreshPiece,
  rowsOf,
  setPieces,
  shareDays,
} from './pieces.ts';

/** Decides whether a piece is added to its month, and writes that into the entry. Deciding twice changes nothing. */
export function decidePiece(entry: MonthEntry, piece: DeliveredMonth, facts: AcceptanceFacts): Verdict {
  const pieces = piecesOf(entry);
  const files = listSome(piece.files, 3);
  const isThis = ({ delivery }: DeliveredMonth): boolean => delivery === piece.delivery;
  if (pieces.some(isThis)) {
    refreshPiece(entry, piece);
    return { verdict: 'accepted' };
  }
  const outdated = whyOutdated(entry, piece, facts);
  if (outdated !== null) return { verdict: 'superseded', message: `${files}: ${outdated}` };

  const earlier = pieces.filter((other) => isSamePiece(other, piece, facts.versions));
  const others = pieces.filter((other) => !earlier.includes(other));
  const whole = others.find((other) => !other.appended && isWholeMonth(facts.month, other));
  const alike = others.find(({ content }) => content === piece.content);
  if (whole && facts.stray && !alike) return holdStrays(entry, piece, whole, facts);
  // A stream's piece can be a single message. With no flight number, the next flight on its route looks just the same.
  const onlyAlike = alike && isOfStream(piece) && facts.likeness?.repeated === 0 && copiedBy(piece, facts) === 0;
  const twin = onlyAlike ? undefined : alike;
  const unchanged = earlier.find(({ content }) => content === piece.content);
  const doubt = (twin ?? unchanged) ? null : doubtAbout(others, whole, piece, facts);
  const isCorrection = facts.isCorrection ?? corrects(others, piece, facts);
  const isOvertaken = (hold: Hold): boolean =>
    hold.delivery < piece.delivery &&
    (isSamePiece(hold, piece, facts.versions) || (isCorrection && facts.force && areNamesakes(hold, piece)));
  entry.held = entry.held.filter((hold) => !isThis(hold) && !isOvertaken(hold));
  const repeated = twin ? undefined : facts.likeness?.repeated;
  const entered = { ...piece, ...(repeated && { repeated }), ...(onlyAlike && { onlyAlike }) };
  if (doubt !== null && !facts.force) {
    const message = `${files}: ${doubt}`;
    entry.held = withHold(entry.held, { ...entered, stray: false, message, ...(isCorrection && { isCorrection }) });
    return { verdict: 'held', message };
  }

  const corrected = isCorrection && facts.force ? others.find((other) => areNamesakes(other, piece)) : undefined;
  const kept = others.filter((other) => !corrected || rowsOf(other) !== rowsOf(corrected));
  // What a correction repeats has gone with the piece that it corrects. A held piece that is forced was not compared.
  const isCounted =
    !corrected && (facts.likeness ?? twin ?? unchanged ?? !others.some((other) => shareDays(other, piece)));
  setPieces(entry, [...kept, corrected ? piece : entered], isCounted ? (repeated ?? 0) : null);
  entry.held = entry.held.filter(({ content }) => content !== piece.content);
  entry.routesOnly = facts.routesOnly ?? entry.routesOnly;
  const change = { replaced: corrected ? [corrected] : earlier, twin, others };
  const notices = noticesOn(piece, change, corrected ? { ...facts, likeness: undefined } : facts);
  return { verdict: 'accepted', ...(notices.length > 0 && { notice: `${files}: it ${notices.join('. It ')}.` }) };
}

/** The pieces whose rows a new one has to be compared with. */
export function piecesToCompare(
  entry: MonthEntry | undefined,
  piece: DeliveredMonth,
  versions: ReadonlySet<string>,
): DeliveredMonth[] {
  const pieces = piecesOf(entry);
  const isKnown = ({ delivery, content }: DeliveredMonth): boolean =>
    delivery === piece.delivery || (content === piece.content && !isOfStream(piece));
  if (pieces.some(isKnown)) return [];
  return distinct(pieces.filter((other) => !isSamePiece(other, piece, versions) && shareDays(other, piece)));
}

/** An upload is the same piece only when both its name and its rows come again. */
function isSamePiece(a: DeliveredMonth, b: DeliveredMonth, versions: AcceptanceFacts['versions']): boolean {
  if (!a.appended || a.origin !== b.origin) return false;
  if (a.origin !== undefined) return versions?.has(a.delivery) ?? false;
  return a.content === b.content && a.files.join() === b.files.join();
}

function whyOutdated(
  entry: MonthEntry,
  piece: DeliveredMonth,
  { month, wasDecided, force, versions }: AcceptanceFacts,
): string | null {
  if (entry.removed !== null && piece.delivery < entry.removed) return `${month} was removed after this delivery.`;
  const newer = piecesOf(entry).find(
    (other) =>
      other.delivery > piece.delivery && (other.appended ? isSamePiece(other, piece, versions) : !isHeld(entry, piece)),
  );
  if (newer) return `${month} has a newer delivery, ${listSome(newer.files, 3)}.`;
  const successor = piecesOf(entry).find(({ tookOver }) => tookOver?.includes(markOf(piece)));
  if (successor && !force)
    return `it was a piece of ${month} before ${listSome(successor.files, 3)} took over, so it is left out.`;
  return wasDecided && !isHeld(entry, piece) ? `it is no longer a piece of ${month}.` : null;
}

// Why a piece is held.

/** Its rows that have no key and look like copies of the month's. A stream's few can look so by chance. */
function copiedBy(piece: DeliveredMonth, { likeness }: AcceptanceFacts): number {
  const { copied = 0 } = likeness ?? {};
  return isOfStream(piece) && copied < CHANCE_ROWS ? 0 : copied;
}

/** Whether it has mostly the flights of the one piece that has its name. With --force, it then replaces that piece. */
function corrects(others: DeliveredMonth[], piece: DeliveredMonth, facts: AcceptanceFacts): boolean {
  const [namesake, another] = others.filter((other) => areNamesakes(other, piece));
  const same = (facts.likeness?.repeated ?? 0) + copiedBy(piece, facts);
  return namesake !== undefined && !another && same > Math.min(piece.flights, namesake.flights) / 2;
}

/** `others` are the month's pieces, but for those that this one is a new version of. `whole` is the one that is all of it. */
function doubtAbout(
  others: DeliveredMonth[],
  whole: DeliveredMonth | undefined,
  piece: DeliveredMonth,
  facts: AcceptanceFacts,
): string | null {
  const { month, edge, overlap } = facts;
  // Once a piece has been forced in, the feed goes on with the days that the whole month lacks.
  if (whole?.tookOver && (others.every(({ content }) => content === whole.content) || shareDays(whole, piece))) {
    return `it is held because it comes late: ${listSome(whole.files, 3)} has taken over from the pieces of ${month}. To add it anyway, add --force.`;
  }
  if (overlap !== null) return `it is held because ${overlap}. Deliver only the file that is right, or add --force.`;
  const mixture = mixtureOf(others, piece, facts);
  if (mixture) return `it is held because it ${mixture}. To add them up anyway, add --force.`;
  const copied = copiedBy(piece, facts);
  if (copied === 0) return null;
  const cause = `it is held because ${formatCount(copied)} of its ${counted(piece.flights, edge)} look like copies of those that ${month} has, and the files lack the columns that would tell.`;
  return corrects(others, piece, facts)
    ? `${cause} To replace the earlier file of this name, add --force.`
    : `${cause} If it is the whole month, deliver it without --append. If it corrects a piece, \`remove\` that piece first. To count them all, add --force.`;
}

/** Totals and single rows cannot be compared, and a month that has any totals loses the analyses of single rows. */
function mixtureOf(others: DeliveredMonth[], piece: DeliveredMonth, { month, edge }: AcceptanceFacts): string | null {
  if (others.length === 0 || others.some(({ totals }) => totals === piece.totals)) return null;
  const [own, theirs] = piece.totals ? ['totals', `single ${edge}s`] : [`single ${edge}s`, 'totals'];
  return `holds ${own} and ${month} holds ${theirs}. Together they make a month of totals, in which ${edge}s that are in both count twice`;
}

/** What the user should know of a piece that was added, as clauses of which it is the subject. */
function noticesOn(
  piece: DeliveredMonth,
  { replaced, twin, others }: { replaced: DeliveredMonth[]; twin?: DeliveredMonth; others: DeliveredMonth[] },
  facts: AcceptanceFacts,
): string[] {
  const { month, edge, stray, likeness } = facts;
  if (replaced.length === 1 && replaced[0]?.content === piece.content)
    return [`is in ${month} already, and counts once`];
  const clauses: string[] = [];
  if (replaced.length > 0) {
    const lost = [...new Set(replaced.flatMap(({ days }) => days))].filter((day) => !piece.days.includes(day));
    const before = sumOf(replaced, ({ flights }) => flights);
    clauses.push(`replaces its earlier ${counted(before, edge)} of ${month} with ${formatCount(piece.flights)}`);
    if (lost.length > 0) clauses.push(`no longer has ${nameDays(describeDays(lost.sort((a, b) => a - b)))}`);
  }
  if (twin) return [...clauses, `has the same ${edge}s of ${month} as ${listSome(twin.files, 3)}, so they count once`];
  const mixture = mixtureOf(others, piece, facts);
  if (mixture) return [...clauses, mixture];
  if (likeness?.repeated)
    clauses.push(`repeats ${counted(likeness.repeated, edge)} of ${month}. Each counts once, with the later values`);
  if (copiedBy(piece, facts) > 0)
    clauses.push(`has ${counted(copiedBy(piece, facts), edge)} that look like copies, and all are counted`);
  if (clauses.length > 0) return clauses;
  if (piece.days.length > 0 && others.some((other) => areNamesakes(other, piece))) {
    return [
      `has the name and the days of an earlier piece of ${month}. Both count, so if it corrects that one, \`remove\` the earlier`,
    ];
  }
  const [first, second] = others;
  if (first && !first.appended && !second && isWholeMonth(month, first))
    return [`is added to ${listSome(first.files, 3)}, which came as all of ${month}`];
  return stray && others.length === 0 ? [`begins ${month} with ${counted(piece.flights, `stray ${edge}`)}`] : [];
}
