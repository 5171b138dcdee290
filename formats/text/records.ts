import { splitCells } from './cells.ts';
import type { Line } from './lines.ts';

export interface TextRecord extends Line {
  cells: string[];
  fault?: string;
}

/** How many lines a quoted cell may run over before its quote counts as never closed. */
const MOST_LINES = 20;

/** Lines to records. Lines are joined only where that closes a quoted cell and gives a record that `fits`. */
export async function* recordsOf(
  lines: AsyncIterable<Line[]>,
  delimiter: string,
  fits: (cells: string[]) => boolean,
): AsyncGenerator<TextRecord[]> {
  let waiting: Line[] = [];
  const take = (reserve: number): TextRecord[] => {
    const records: TextRecord[] = [];
    let at = 0;
    for (let first = waiting[0]; first && at < waiting.length - reserve; first = waiting[at]) {
      const { line, text, unended } = first;
      const cells = splitCells(text, delimiter);
      const joined = cells === 'open' ? join(waiting.slice(at, at + MOST_LINES), delimiter, fits) : undefined;
      if (joined) records.push({ ...joined.record, line });
      else if (Array.isArray(cells)) records.push({ line, text, unended, cells });
      else records.push({ line, text, unended, cells: [], fault: FAULTS[cells] });
      at += joined?.lines ?? 1;
    }
    waiting = waiting.slice(at);
    return records;
  };
  for await (const batch of lines) {
    waiting = waiting.concat(batch);
    yield take(MOST_LINES);
  }
  yield take(0);
}

const FAULTS = { open: 'a quote is never closed', broken: 'a quote is out of place' };

function join(
  lines: Line[],
  delimiter: string,
  fits: (cells: string[]) => boolean,
): { record: TextRecord; lines: number } | undefined {
  let text = lines[0]?.text ?? '';
  for (const [index, next] of lines.slice(1).entries()) {
    // A line that is a whole record by itself is never part of a cell, unless all that it does is close the first.
    const alone = splitCells(next.text, delimiter);
    if (Array.isArray(alone) && fits(alone) && !/^[^"]*"$/.test(next.text.split(delimiter, 1).join())) return undefined;
    text += `\n${next.text}`;
    const cells = splitCells(text, delimiter);
    if (cells === 'open') continue;
    return cells !== 'broken' && fits(cells) ? { record: { ...next, text, cells }, lines: index + 2 } : undefined;
  }
  return undefined;
}
