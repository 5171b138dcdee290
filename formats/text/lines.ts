import { damaged, overLimit } from '../refusals.ts';
import type { Workspace } from '../workspace.ts';
import { HOLE } from './line-survey.ts';
import { type TextFile, textOf } from './text-file.ts';

export interface Line {
  /** From 1, as an editor counts. */
  line: number;
  text: string;
  /** Set on a last line that has no line end. */
  unended?: boolean;
}

/** CR CR LF is one line end: it is what a CRLF becomes when Windows writes it again in text mode. */
const LINE_END = /\r{0,2}\n|\r/;

export async function* linesOf(file: TextFile, workspace: Workspace): AsyncGenerator<Line[]> {
  let line = 0;
  let rest = '';
  const check = (text: string, number: number): void => {
    if (text.includes(HOLE))
      throw damaged(file.name, `line ${number} has a stretch of zero bytes, so rows are missing there`);
    if (text.length > workspace.limits.lineBytes)
      throw overLimit(file.name, `line ${number} is longer`, workspace.limits, 'lineBytes');
  };
  const numbered = (text: string): Line => {
    check(text, ++line);
    return { line, text };
  };
  for await (const piece of textOf(file, workspace)) {
    const text = rest + piece;
    // A CR at the end of a piece may be the start of a longer line end.
    const held = text.endsWith('\r\r') ? 2 : text.endsWith('\r') ? 1 : 0;
    const texts = text.slice(0, text.length - held).split(text.includes('\r') ? LINE_END : '\n');
    const open = texts.pop() ?? '';
    const lines = texts.map(numbered);
    check(open, line + 1);
    rest = open + '\r'.repeat(held);
    yield lines;
  }
  // DOS programs end a text file with Ctrl-Z.
  if (rest === '' || rest === '\x1a') return;
  yield [rest.endsWith('\r') ? numbered(rest.replace(/\r+$/, '')) : { ...numbered(rest), unended: true }];
}
