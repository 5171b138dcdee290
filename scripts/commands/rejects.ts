import type { Command } from 'commander';
import { type CommonFlags, define, withDataset } from '../cli/flags.ts';
import { inSession } from '../cli/in-session.ts';
import { printable, write } from '../output/terminal.ts';

export function rejects(program: Command): void {
  const description = "Print as CSV the rejected rows of the newest delivery, or of a month's";
  withDataset(define(program, 'rejects [month]', description, 'rejects 2024-01 > rejects.csv')).action(
    (month: string | undefined, flags: Pick<CommonFlags, 'dataset'>) =>
      inSession(flags, async (session) => {
        const { rejects } = await import('../operations/rejects.ts');
        for await (const text of rejects(session, month)) await write(process.stdout.isTTY ? printable(text) : text);
      }),
  );
}
