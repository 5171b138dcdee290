import { counted } from '../../util/words.ts';
import type { TableRow } from './file-table.ts';

const MOST_LINES = 20;

const NOTE =
  /^\W*((sources?|notes?|fuente|fonte|notas?)\s*:|copyright|generated|exported|downloaded|\d+ rows?\b)|^\s*[#*©`]/i;
const TOTAL = /^\s*(grand )?totals?:?\s*$/i;
const PROSE = /\p{L}{2}.*\s.*\p{L}{2}/u;

/** A note or a total says what it is. Other prose could be a damaged row, unless an empty line sets it apart. */
export function mayBeFooter({ cells }: TableRow, width: number, isApart: boolean): boolean {
  const first = cells.find((cell) => cell.trim() !== '') ?? '';
  if (TOTAL.test(first)) return true;
  const isProse = NOTE.test(first) || (isApart && PROSE.test(first));
  return isProse && cells.filter((cell) => cell.trim() !== '').length <= Math.max(1, width / 3);
}

/** The rows without the notes below the last of them. `guesses` is told of those, once. */
export async function* withoutFooter<Row extends TableRow>(
  batches: AsyncIterable<Row[]>,
  width: number,
  guesses: string[],
): AsyncGenerator<Row[]> {
  const held: Row[] = [];
  let [lastLine, lastStep] = [NaN, Infinity];
  for await (const batch of batches) {
    const rows: Row[] = [];
    for (const row of batch) {
      const step = row.line - lastLine;
      if (held.length < MOST_LINES && step > 0 && mayBeFooter(row, width, held.length > 0 || step > (lastStep || 1)))
        held.push(row);
      else {
        if (held.length > 0) rows.push(...held.splice(0));
        rows.push(row);
      }
      [lastLine, lastStep] = [row.line, step];
    }
    yield rows;
  }
  const guess = `Passed over ${counted(held.length, 'line')} of footer below the table.`;
  if (held.length > 0 && !guesses.includes(guess)) guesses.push(guess);
}
