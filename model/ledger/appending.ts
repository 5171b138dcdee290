// Whether a delivery that came with --append joins its month.
import { counted, formatCount, listSome } from '../../util/words.ts';
import { describeDays, nameDays } from '../calendar/day.ts';
import { type AcceptanceFacts, type Verdict, withHold } from './acceptance.ts';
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

  const earlier = pieces.find((other) => isSamePiece(other, piece));
  const others = pieces.filter((other) => other !== earlier);
  const alike = others.find(({ content }) => content === piece.content);
  // A stream's piece can be a single message. With no flight number, the next flight on its route looks just the same.
  const onlyAlike = alike && isOfStream(piece) && facts.likeness?.repeated === 0;
  const twin = onlyAlike ? undefined : alike;
  const doubt = twin || earlier?.content === piece.content ? null : doubtAbout(others, piece, facts);
  const isStray = facts.stray && others.some(({ appended }) => !appended);
  const isCorrection = doubt?.isCorrection ?? facts.isCorrection;
  const isOvertaken = (hold: Hold): boolean =>
    hold.delivery < piece.delivery && (isSamePiece(hold, piece) || Boolean(isCorrection && areNamesakes(hold, piece)));
  entry.held = entry.held.filter((hold) => !isThis(hold) && !isOvertaken(hold));
  if (doubt && (!facts.force || isStray)) {
    const message = `${files}: ${doubt.message}`;
    entry.held = withHold(entry.held, { ...piece, ...doubt, stray: isStray, message });
    return { verdict: isStray ? 'stray' : 'held', message };
  }

  const corrected = isCorrection ? others.find((other) => areNamesakes(other, piece)) : undefined;
  const kept = others.filter((other) => !corrected || rowsOf(other) !== rowsOf(corrected));
  setPieces(entry, [...kept, onlyAlike ? { ...piece, onlyAlike } : piece]);
  entry.held = entry.held.filter(({ content }) => content !== piece.content);
  entry.routesOnly = facts.routesOnly ?? entry.routesOnly;
  const change = { replaced: earlier ?? corrected, twin, others };
  // What a correction repeats has gone with the piece that it corrects.
  const notices = noticesOn(piece, change, corrected ? { ...facts, likeness: undefined } : facts);
  return { verdict: 'accepted', ...(notices.length > 0 && { notice: `${files}: it ${notices.join('. It ')}.` }) };
}

/** The pieces whose rows a new one has to be compared with. */
export function piecesToCompare(entry: MonthEntry | undefined, piece: DeliveredMonth): DeliveredMonth[] {
  const pieces = piecesOf(entry);
  const isKnown = ({ delivery, content }: DeliveredMonth): boolean =>
    delivery === piece.delivery || (content === piece.content && !isOfStream(piece));
  if (pieces.some(isKnown)) return [];
  return distinct(pieces.filter((other) => !isSamePiece(other, piece) && shareDays(other, piece)));
}

/** An object is the same piece whatever it holds. An upload is only when both its name and its rows come again. */
function isSamePiece(a: DeliveredMonth, b: DeliveredMonth): boolean {
  if (!a.appended || a.origin !== b.origin) return false;
  return a.origin !== undefined || (a.content === b.content && a.files.join() === b.files.join());
}

function whyOutdated(
  entry: MonthEntry,
  piece: DeliveredMonth,
  { month, wasDecided, force }: AcceptanceFacts,
): string | null {
  if (entry.removed !== null && piece.delivery < entry.removed) return `${month} was removed after this delivery.`;
  const newer = piecesOf(entry).find(
    (other) => other.delivery > piece.delivery && (!other.appended || isSamePiece(other, piece)),
  );
  if (newer) return `${month} has a newer delivery, ${listSome(newer.files, 3)}.`;
  const successor = piecesOf(entry).find(({ tookOver }) => tookOver?.includes(markOf(piece)));
  if (successor && !force)
    return `it was a piece of ${month} before ${listSome(successor.files, 3)} took over, so it is left out.`;
  const isHeld = entry.held.some(({ delivery }) => delivery === piece.delivery);
  return wasDecided && !isHeld ? `it is no longer a piece of ${month}.` : null;
}

// Why a piece is held.

/** A large piece is not held for a few rows that were entered twice, though they were all that their day had so far. */
const FEW_ROWS = 10;

type Doubt = Pick<Hold, 'message' | 'isCorrection'>;

/** `others` are the month's pieces, but for the one that this piece is a new version of. */
function doubtAbout(others: DeliveredMonth[], piece: DeliveredMonth, facts: AcceptanceFacts): Doubt | null {
  const { month, edge, overlap, likeness } = facts;
  const whole = others.find(({ appended }) => !appended);
  const wholeFiles = listSome(whole?.files ?? [], 3);
  if (whole && facts.stray) {
    return {
      message: `${counted(piece.flights, `stray ${edge}`)} of ${month} held back, since ${wholeFiles} is that whole month. To add them anyway, run \`backfill ${month} ${month} --force\`.`,
    };
  }
  // Once a piece has been forced in, the feed goes on with the days that the whole month lacks.
  if (whole?.tookOver && (others.every(({ content }) => content === whole.content) || shareDays(whole, piece))) {
    return {
      message: `it is held because it comes late: ${wholeFiles} has taken over from the pieces of ${month}. To add it anyway, add --force.`,
    };
  }
  if (overlap !== null) {
    return { message: `it is held because ${overlap}. Deliver only the file that is right, or add --force.` };
  }
  const mixture = mixtureOf(others, piece, facts);
  if (mixture) return { message: `it is held because it ${mixture}. To add them up anyway, add --force.` };
  const { repeated = 0, onItsDays = 0 } = likeness ?? {};
  if (repeated <= piece.flights / 2 && (repeated < FEW_ROWS || repeated <= onItsDays / 2)) return null;

  const cause = `it is held because ${month} already has ${formatCount(repeated)} of its ${counted(piece.flights, edge)}.`;
  return others.filter((other) => areNamesakes(other, piece)).length === 1
    ? { message: `${cause} To replace the earlier file of this name, add --force.`, isCorrection: true }
    : {
        message: `${cause} If it is the whole month, deliver it without --append. If it corrects a piece, \`remove\` that piece first. To count them twice, add --force.`,
      };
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
  { replaced, twin, others }: { replaced?: DeliveredMonth; twin?: DeliveredMonth; others: DeliveredMonth[] },
  facts: AcceptanceFacts,
): string[] {
  const { month, edge, stray, likeness } = facts;
  if (replaced?.content === piece.content) return [`is in ${month} already, and counts once`];
  const clauses: string[] = [];
  if (replaced) {
    const lost = replaced.days.filter((day) => !piece.days.includes(day));
    clauses.push(
      `replaces its earlier ${counted(replaced.flights, edge)} of ${month} with ${formatCount(piece.flights)}`,
    );
    if (lost.length > 0) {
      clauses.push(
        `no longer has ${nameDays(describeDays(lost))}. If it was meant as a further piece, it needs a name of its own`,
      );
    }
  }
  if (twin) return [...clauses, `has the same ${edge}s of ${month} as ${listSome(twin.files, 3)}, so they count once`];
  const mixture = mixtureOf(others, piece, facts);
  if (mixture) return [...clauses, mixture];
  if (likeness?.repeated) {
    return [...clauses, `repeats ${counted(likeness.repeated, edge)} of ${month}, which will count twice`];
  }
  if (replaced) return clauses;
  if (piece.days.length > 0 && others.some((other) => areNamesakes(other, piece))) {
    return [
      `has the name and the days of an earlier piece of ${month}. Both count, so if it corrects that one, \`remove\` the earlier`,
    ];
  }
  const [first, second] = others;
  if (first && !first.appended && !second)
    return [`is added to ${listSome(first.files, 3)}, which came as all of ${month}`];
  return stray && others.length === 0 ? [`begins ${month} with ${counted(piece.flights, `stray ${edge}`)}`] : [];
}
