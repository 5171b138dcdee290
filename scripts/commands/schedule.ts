import { Argument, type Command } from 'commander';
import type * as Schedules from '../../client/schedules.ts';
import type { Session } from '../../client/session.ts';
import { SCHEDULED_PERIODS } from '../../model/workflow/choices.ts';
import { DEFAULT_CRONS, SCHEDULE_COLUMNS, SCHEDULE_NAMES, type ScheduleRow } from '../../model/workflow/schedule.ts';
import {
  type CommonFlags,
  define,
  withCommon,
  withReading,
  withRetryFor,
  withRoutesOnly,
  withSource,
} from '../flags.ts';
import { inSession } from '../in-session.ts';
import { printAll } from '../output/print.ts';
import { printable, tell, write } from '../output/terminal.ts';

type Flags = CommonFlags & Schedules.ScheduleSettings;
type Work = (
  schedules: typeof Schedules,
  session: Session,
  name: string | undefined,
  flags: Flags,
) => Promise<ScheduleRow[]>;

const CHANGES = {
  pause: 'Start no runs until resumed',
  resume: 'Start runs again',
  remove: 'Delete the schedules; the data stays',
} as const;

export function schedule(program: Command): void {
  const parent = define(
    program,
    'schedule',
    'Manage the monthly ingest and analyze schedules',
    'schedule install --download',
  );
  const add = (verb: string, description: string, example = verb): Command =>
    withCommon(define(parent, verb, description, `schedule ${example}`)).addArgument(
      new Argument('[schedule]', 'only this one').choices(SCHEDULE_NAMES),
    );

  const install = add(
    'install',
    'Create the schedules, or update them',
    "install --ingest-cron '0 6 * * MON' --download",
  )
    .option('--ingest-cron <cron>', 'when to read raw/ and load what is due', DEFAULT_CRONS.ingest)
    .option('--analyze-cron <cron>', 'when to archive the analyses', DEFAULT_CRONS.analyze)
    .option('--time-zone <zone>', 'the time zone of both, such as America/Chicago', 'UTC')
    .option(
      '--periods <list>',
      `what to archive, up to the latest month (default: ${SCHEDULED_PERIODS.join()})`,
      (list) => list.split(',').map((period) => period.trim()),
    )
    .option('--download', 'first ask BTS for the months that the dataset lacks')
    .option('--retain <duration>', 'end each run by pruning what has been superseded for this long, such as 30d');
  withRetryFor(withReading(withRoutesOnly(withSource(install)))).action(
    listing(({ installSchedules }, session, name, flags) => installSchedules(session, name, flags)),
  );

  add('list', 'Show the schedules, their last runs and the commands that install them').action(
    listing(({ listSchedules }, session, name) => listSchedules(session, name)),
  );

  for (const change of Object.keys(CHANGES) as (keyof typeof CHANGES)[]) {
    add(change, CHANGES[change]).action(
      listing(({ changeSchedules }, session, name) => changeSchedules(session, change, name)),
    );
  }

  add('trigger', 'Run the schedules now', 'trigger ingest')
    .option('--no-wait', 'start the work and return')
    .action((name: string | undefined, flags: CommonFlags & { wait: boolean }) =>
      inSession(flags, async (session) => {
        const { triggerSchedules } = await import('../../client/schedules.ts');
        const runs = await triggerSchedules(session, name, flags);
        await printAll(
          ['schedule', 'state', 'job', ...(flags.format === 'table' ? [] : ['workflowId', 'error'])],
          runs,
          flags.format,
        );
        for (const { error } of runs) if (error !== null) tell(error, 'red');
        if (runs.some(({ state }) => state === 'failed')) process.exitCode = 1;
      }),
    );
}

/** An action that ends by printing the schedules. */
function listing(work: Work): (name: string | undefined, flags: Flags) => Promise<void> {
  return (name, flags) =>
    inSession(flags, async (session) => {
      const rows = await work(await import('../../client/schedules.ts'), session, name, flags);
      if (flags.format !== 'table') return printAll(SCHEDULE_COLUMNS, rows, flags.format);
      await printAll(['schedule', 'cron', 'timeZone', 'paused', 'nextRun', 'lastRun', 'lastStates'], rows, 'table');
      const failures = rows.flatMap(({ lastJob, lastError }) => (lastError ? `${lastJob ?? ''}: ${lastError}` : []));
      if (rows.length > 0)
        await write(`\n${printable([...rows.map(({ command }) => command), ...failures].join('\n'))}\n`);
    });
}
