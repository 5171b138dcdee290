import type { Command } from 'commander';
import { counted } from '../../util/words.ts';
import { type CommonFlags, define, withCommon } from '../cli/flags.ts';
import { inSession } from '../cli/in-session.ts';
import { print } from '../output/print.ts';
import { tell } from '../output/terminal.ts';

const PERIOD = ['--period <period>', 'only the runs of exactly this period'] as const;

export const RUN_COLUMNS = ['run', 'period', 'createdAt'];

export function archive(program: Command): void {
  const parent = define(program, 'archive', 'List, fetch and remove archived runs', 'archive get latest --out results');

  withCommon(define(parent, 'list', 'List the runs, newest first', 'archive list').option(...PERIOD)).action(
    (flags: CommonFlags & { period?: string }) =>
      inSession(flags, async (session) => {
        const { archivedRuns } = await import('../operations/archive.ts');
        await print({ columns: RUN_COLUMNS, rows: await archivedRuns(session, flags) }, flags.format);
      }),
  );

  const get = define(
    parent,
    'get',
    'Copy runs into a folder',
    'archive get latest --out results',
    'archive get all --out site',
  )
    .argument('<run>', 'a run from the list, `latest`, or `all` for every run with an index page')
    .requiredOption('--out <folder>', 'where to put the files')
    .option(...PERIOD);
  withCommon(get).action((run: string, flags: CommonFlags & { out: string; period?: string }) =>
    inSession(flags, async (session) => {
      const { fetchArchive } = await import('../operations/archive.ts');
      const rows = await fetchArchive(session, run, flags);
      await print({ columns: RUN_COLUMNS, rows }, flags.format);
      tell(
        `Copied ${counted(rows.length, 'run')} to ${flags.out}. Open ${run === 'all' ? 'index' : 'report'}.html there.`,
      );
    }),
  );

  const remove = define(
    parent,
    'remove <run>',
    'Delete a run for good',
    'archive remove 20240216T060000000Z-0a1b2c3d4e5f',
  );
  withCommon(remove).action((run: string, flags: CommonFlags) =>
    inSession(flags, async (session) => {
      const { removeRun } = await import('../operations/archive.ts');
      await print({ columns: RUN_COLUMNS, rows: await removeRun(session, run) }, flags.format);
    }),
  );
}
