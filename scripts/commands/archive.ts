import type { Command } from 'commander';
import type { AnalyzeOptions, Several } from '../../client/analyze.ts';
import { datasetFlag } from '../../model/dataset.ts';
import { counted } from '../../util/words.ts';
import { type CommonFlags, define, withCommon, withPeriod, withRun } from '../flags.ts';
import { inSession } from '../in-session.ts';
import { print, printAll } from '../output/print.ts';
import { tell } from '../output/terminal.ts';
import { printStarted, RUN_COLUMNS } from '../output/outcome.ts';

const PERIOD = ['--period <period>', 'only the runs within this period; `latest` is of exactly this period'] as const;

export function archive(program: Command): void {
  const parent = define(
    program,
    'archive',
    'List, read, fetch and remove archived runs',
    'archive get latest --out results',
  );

  withCommon(define(parent, 'list', 'List the runs, newest first', 'archive list').option(...PERIOD)).action(
    (flags: CommonFlags & { period?: string }) =>
      inSession(flags, async (session) => {
        const { archivedRuns } = await import('../../client/archive.ts');
        await print({ columns: [...RUN_COLUMNS, 'stale'], rows: await archivedRuns(session, flags) }, flags.format);
      }),
  );

  const read = define(parent, 'read <run> <analysis>', 'Print one result of a run', 'archive read latest pagerank');
  withCommon(read.option(...PERIOD)).action((run: string, name: string, flags: CommonFlags & { period?: string }) =>
    inSession(flags, async (session) => {
      const { readArchived } = await import('../../client/archive.ts');
      await print(await readArchived(session, run, name, flags), flags.format);
    }),
  );

  const get = define(
    parent,
    'get',
    'Copy runs into a folder',
    'archive get latest --out results',
    'archive get all --out site',
  )
    .argument(
      '<run>',
      'a run from the list, `latest` for that of the newest loaded month, or `all` for every run with an index page',
    )
    .requiredOption('--out <folder>', 'where to put the files')
    .option(...PERIOD);
  withCommon(get).action((run: string, flags: CommonFlags & { out: string; period?: string }) =>
    inSession(flags, async (session) => {
      const { fetchArchive } = await import('../../client/archive.ts');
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
      const { removeRun } = await import('../../client/archive.ts');
      await print({ columns: RUN_COLUMNS, rows: await removeRun(session, run) }, flags.format);
    }),
  );
}

export function analyze(program: Command): void {
  const description = 'Run every analysis on a period and archive the results';
  const command = define(
    program,
    'analyze',
    description,
    'analyze --period 2024',
    'analyze --period 2024 --each-month',
    'analyze --stale',
  );
  withPeriod(command)
    .option('--each-month', 'make one run for each loaded month of the period')
    .option('--stale', 'make one run for each period whose newest run is out of date');
  withRun(command).action((flags: CommonFlags & AnalyzeOptions & Several & { wait: boolean }) =>
    inSession(flags, async (session) => {
      const { analyze, analyzeSeveral, startAnalysis } = await import('../../client/analyze.ts');
      if (!flags.wait) return printStarted(await startAnalysis(session, flags), flags.format);
      if (flags.eachMonth ?? flags.stale)
        return printAll(RUN_COLUMNS, await analyzeSeveral(session, flags), flags.format);
      const { run, period, createdAt } = await analyze(session, flags);
      await printAll(RUN_COLUMNS, [{ run, period, createdAt }], flags.format);
      tell(`\`flightgraph archive get ${run} --out DIR${datasetFlag(session.dataset)}\` fetches it.`, 'dim');
    }),
  );
}
