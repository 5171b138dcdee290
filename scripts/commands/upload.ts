import type { Command } from 'commander';
import { type CommonFlags, define, withDelivery, withRun } from '../cli/flags.ts';
import { inSession } from '../cli/in-session.ts';
import type { DeliverOptions } from '../operations/deliver.ts';
import { printOutcome } from '../output/outcome.ts';

export function upload(program: Command): void {
  const description = 'Deliver and read files; a backfill or the schedule loads their months';
  withRun(withDelivery(define(program, 'upload <files...>', description, 'upload 2018.csv'))).action(
    (files: string[], flags: CommonFlags & DeliverOptions) =>
      inSession(flags, async (session) => {
        const { deliver } = await import('../operations/deliver.ts');
        await printOutcome(await deliver(session, files, flags, false), session.dataset, flags.format);
      }),
  );
}
