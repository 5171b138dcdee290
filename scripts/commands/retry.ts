import type { Command } from 'commander';
import { type CommonFlags, define, withRun } from '../cli/flags.ts';
import { inSession } from '../cli/in-session.ts';
import type { WorkflowOptions } from '../operations/options.ts';
import { printOutcome } from '../output/outcome.ts';
import { tell } from '../output/terminal.ts';

export function retry(program: Command): void {
  const description = 'Resume a failed month, or all that waits, at the stage that failed';
  withRun(define(program, 'retry [month]', description, 'retry 2024-01')).action(
    (month: string | undefined, flags: CommonFlags & WorkflowOptions) =>
      inSession(flags, async (session) => {
        const { retry } = await import('../operations/retry.ts');
        const outcome = await retry(session, month, flags);
        if (outcome.months.length === 0) tell('Nothing has failed.');
        await printOutcome(outcome, session.dataset, flags.format);
      }),
  );
}
