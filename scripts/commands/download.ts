import type { Command } from 'commander';
import { type CommonFlags, define, withRun } from '../cli/flags.ts';
import { inSession } from '../cli/in-session.ts';
import type { WorkflowOptions } from '../operations/options.ts';
import { printOutcome } from '../output/outcome.ts';

export function download(program: Command): void {
  const description = "Fetch BTS's monthly zips into raw/; a backfill or the schedule loads them";
  withRun(define(program, 'download <from> [to]', description, 'download 2024-01 2024-06')).action(
    (from: string, to: string | undefined, flags: CommonFlags & WorkflowOptions) =>
      inSession(flags, async (session) => {
        const { download } = await import('../operations/backfill.ts');
        await printOutcome(await download(session, from, to ?? from, flags), session.dataset, flags.format);
      }),
  );
}
