// Which of the files that one backfill has found are the parts of one export. Their rows decide, since every tool names them otherwise.
import { sumOf } from '../../util/arithmetic.ts';
import { counted } from '../../util/words.ts';
import type { Month } from '../calendar/month.ts';
import { KINDS } from '../kinds.ts';
import type { ReadingManifest } from '../records/delivery.ts';
import { CHANCE_SHARE } from '../records/same-rows.ts';
import type { Likeness } from './acceptance.ts';
import { shareDays } from './pieces.ts';

/** A file that has been read by itself. */
export interface Candidate {
  name: string;
  reading: Pick<ReadingManifest, 'reading' | 'kind' | 'months'>;
  /** The dataset has it already, so it only ever completes newer files. */
  isEarlier?: boolean;
}

export interface Export<Each> {
  /** Newest first. */
  parts: Each[];
  /** Set if the rows cannot tell whether one of them is a part or a correction. */
  doubt?: string;
}

type CompareParts<Each> = (month: Month, others: Each[], own: Each) => Promise<Likeness>;

/** Sorts files, which come newest first, into exports. A file that has the flights of a newer one is of an earlier export. */
export async function exportsAmong<Each extends Candidate>(
  files: readonly Each[],
  compare: CompareParts<Each>,
): Promise<Export<Each>[]> {
  const found: Export<Each>[] = [];
  const left = new Set(files);
  for (const newest of left) {
    if (newest.isEarlier) continue;
    left.delete(newest);
    const [parts, refused] = [[newest], new Set<Each>()];
    let doubt: string | undefined;
    // A part can link a month that none before it had, so the search begins again after each.
    for (;;) {
      const next = [...left].find((file) => !refused.has(file) && commonMonth(parts, file));
      if (!next) break;
      const relation = await relationTo(parts, next, compare);
      if (relation === 'version' || (relation !== 'part' && next.isEarlier)) {
        refused.add(next);
        continue;
      }
      left.delete(next);
      parts.push(next);
      if (relation !== 'part') doubt ??= relation.doubt;
    }
    found.push({ parts: files.filter((file) => parts.includes(file)), doubt });
  }
  return found;
}

type Rows = Candidate['reading']['months'][number];

const rowsOf = ({ reading }: Candidate, month: Month): Rows[] => reading.months.filter((each) => each.month === month);

/** The file's largest month that the parts have too. Strays alone link nothing. */
function commonMonth(parts: Candidate[], { reading: { kind, months } }: Candidate): Rows | undefined {
  const isShared = (own: Rows): boolean =>
    parts.some(
      (part) => part.reading.kind === kind && rowsOf(part, own.month).some(({ stray }) => !stray || !own.stray),
    );
  return months.filter(isShared).sort((a, b) => b.flights - a.flights)[0];
}

/** One month is compared. What the files share of others counts once, as in any delivery of several files. */
async function relationTo<Each extends Candidate>(
  parts: Each[],
  file: Each,
  compare: CompareParts<Each>,
): Promise<'part' | 'version' | { doubt: string }> {
  const own = commonMonth(parts, file);
  if (!own) return 'version';
  const { month, flights } = own;
  const theirs = parts.flatMap((part) => rowsOf(part, month));
  if (theirs.some(({ content, totals }) => content === own.content || !totals !== !own.totals)) return 'version';
  const mayShare = (rows: Rows): boolean => shareDays(own, rows);
  const others = parts.filter((part) => rowsOf(part, month).some(mayShare));
  const [other] = others;
  if (!other) return 'part';
  const { repeated, copied, shared, withoutKey } = await compare(month, others, file);
  const fewer = Math.min(
    flights,
    sumOf(theirs.filter(mayShare), (rows) => rows.flights),
  );
  if (repeated > CHANCE_SHARE * fewer || withoutKey === 'same') return 'version';
  if (withoutKey === 'others' || (copied === 0 && shared <= fewer / 2)) return 'part';
  const alike = counted(Math.max(shared, copied), KINDS[file.reading.kind].edge);
  return {
    doubt: `${file.name} came with ${other.name} and has ${alike} like those there, and they lack the columns that would tell a part from a correction`,
  };
}
