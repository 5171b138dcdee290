import { once } from 'node:events';
import { styleText } from 'node:util';

export type Colour = 'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan';

/** Text from a file must not move the cursor or retitle the window, so control characters are shown as escapes. */
export function printable(text: string): string {
  return text.replace(/(?!\n)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

export function paint(colour: Colour, text: string, stream: NodeJS.WriteStream = process.stdout): string {
  return styleText(colour, text, { stream });
}

/** Writes to standard output, and waits while its reader is behind, so that a long listing takes no memory. */
export async function write(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

export function tell(line: string, colour?: Colour): void {
  const text = printable(line);
  process.stderr.write(`${colour ? paint(colour, text, process.stderr) : text}\n`);
}

export function canAsk(): boolean {
  return process.stdin.isTTY && process.stderr.isTTY;
}

/** Asks the person at the terminal. Anything but a yes is a no, and so is having nobody to ask. */
export async function confirm(question: string): Promise<boolean> {
  if (!canAsk()) return false;
  const { createInterface } = await import('node:readline');
  process.stderr.write(`${question} [y/N] `);
  // Without an output it leaves the line's editing, and Ctrl-C, to the terminal.
  const lines = createInterface({ input: process.stdin });
  const [answer = ''] = (await Promise.race([once(lines, 'line'), once(lines, 'close')])) as string[];
  lines.close();
  return /^y(es)?$/i.test(answer.trim());
}
