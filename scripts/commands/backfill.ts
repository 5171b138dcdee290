import { type Command, Option } from 'commander';
import type { BackfillOptions, DownloadOptions } from '../../client/backfill.ts';
import { ONLY_CHOICES } from '../../model/workflow/choices.ts';
import {
  aNumber,
  type CommonFlags,
  define,
  withMonth,
  withReading,
  withRoutesOnly,
  withRun,
  withSource,
} from '../flags.ts';
import { inSession } from '../in-session.ts';
import { printOutcome } from '../output/outcome.ts';
import { printAll } from '../output/print.ts';

export function backfill(program: Command): void {
  const command = define(
    program,
    'backfill <from> <to>',
    'Read what is new in raw/ and load the months of a range',
    'backfill 2001-02 2001-06 --dataset demo',
    'backfill 2019 2023 --download --routes-only',
    'backfill 2023 2023 --no-routes-only',
    "backfill 2024 2024 --source s3://ops-exports/flights/ --match '*.csv'",
  )
    .addOption(
      new Option('--only <which>', 'the months that are not loaded; those and the failed ones; or all again')
        .choices(ONLY_CHOICES)
        .default('missing'),
    )
    .option('--dry-run', 'print the plan and change nothing')
    .option('--download', 'first fetch from BTS the months that have no file')
    .option('--refresh', 'as --download, and also ask whether BTS has replaced the other files')
    .option('--force', 'accept held deliveries and bring back removed months')
    .option('--concurrency <n>', 'how many months load at once (default: 2)', aNumber);
  withRoutesOnly(withSource(command)).option('--no-routes-only', 'give routes-only months their single flights');
  withRun(withReading(withMonth(command))).action(
    (from: string, to: string, flags: CommonFlags & BackfillOptions & { dryRun?: boolean }) =>
      inSession(flags, async (session) => {
        const { backfill, plan } = await import('../../client/backfill.ts');
        if (flags.dryRun) {
          return printAll(['month', 'action', 'reason', 'flights'], await plan(session, from, to, flags), flags.format);
        }
        await printOutcome(await backfill(session, from, to, flags), session.dataset, flags.format);
      }),
  );
}

export function download(program: Command): void {
  const description = "Fetch BTS's monthly zips into raw/; a backfill or the schedule loads them";
  const command = define(program, 'download <from> [to]', description, 'download 2024-01 2024-06');
  withRun(command.option('--refresh', 'also ask whether BTS has replaced the files that are there')).action(
    (from: string, to: string | undefined, flags: CommonFlags & DownloadOptions) =>
      inSession(flags, async (session) => {
        const { download } = await import('../../client/backfill.ts');
        await printOutcome(await download(session, from, to ?? from, flags), session.dataset, flags.format);
      }),
  );
}
