import type { Command } from 'commander';
import type { WorkflowOptions } from '../../client/options.ts';
import { PIECE_COLUMNS } from '../../model/ledger/listings.ts';
import { type CommonFlags, define, withCommon, withDataset, withRun } from '../flags.ts';
import { inSession } from '../in-session.ts';
import { printOutcome } from '../output/outcome.ts';
import { printAll } from '../output/print.ts';
import { printable, tell, write } from '../output/terminal.ts';

export function retry(program: Command): void {
  const description = 'Resume a failed month, or all that waits, at the stage that failed';
  withRun(define(program, 'retry [month]', description, 'retry 2024-01')).action(
    (month: string | undefined, flags: CommonFlags & WorkflowOptions) =>
      inSession(flags, async (session) => {
        const { retry } = await import('../../client/retry.ts');
        const outcome = await retry(session, month, flags);
        if (outcome.job === null && outcome.months.length === 0) tell('Nothing has failed.');
        await printOutcome(outcome, session.dataset, flags.format);
      }),
  );
}

export function remove(program: Command): void {
  const command = define(
    program,
    'remove',
    'Take a month or a piece out of the graph; raw/ stays',
    'remove 2024-01',
    'remove 2024-01-05.csv',
  ).argument('<month>', "a month; a piece's file name; or the workflow id of a piece, a delivery or failed work");
  withRun(command).action((subject: string, flags: CommonFlags & WorkflowOptions) =>
    inSession(flags, async (session) => {
      const { remove } = await import('../../client/remove.ts');
      await printOutcome(await remove(session, subject, flags), session.dataset, flags.format);
    }),
  );
}

export function pieces(program: Command): void {
  const description = 'List the pieces that --append has added to the months, or to one';
  withCommon(define(program, 'pieces [month]', description, 'pieces 2024-01')).action(
    (month: string | undefined, flags: CommonFlags) =>
      inSession(flags, async (session) => {
        const { pieces } = await import('../../client/status.ts');
        await printAll(PIECE_COLUMNS, await pieces(session, month), flags.format);
      }),
  );
}

export function rejects(program: Command): void {
  const description = "Print as CSV the rejected rows of the newest delivery, or of a month's";
  withDataset(define(program, 'rejects [month]', description, 'rejects 2024-01 > rejects.csv')).action(
    (month: string | undefined, flags: Pick<CommonFlags, 'dataset'>) =>
      inSession(flags, async (session) => {
        const { rejects } = await import('../../client/rejects.ts');
        for await (const text of rejects(session, month)) await write(process.stdout.isTTY ? printable(text) : text);
      }),
  );
}
