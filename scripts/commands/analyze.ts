import type { Command } from 'commander';
import { datasetFlag } from '../../model/dataset.ts';
import { type CommonFlags, define, withPeriod, withRun } from '../cli/flags.ts';
import { inSession } from '../cli/in-session.ts';
import type { AnalyzeOptions } from '../operations/analyze.ts';
import { printAll } from '../output/print.ts';
import { tell } from '../output/terminal.ts';
import { RUN_COLUMNS } from './archive.ts';

export function analyze(program: Command): void {
  const description = 'Run every analysis on a period and archive the results';
  withRun(withPeriod(define(program, 'analyze', description, 'analyze --period 2024'))).action(
    (flags: CommonFlags & AnalyzeOptions & { wait: boolean }) =>
      inSession(flags, async (session) => {
        const { analyze, startAnalysis } = await import('../operations/analyze.ts');
        if (!flags.wait)
          return printAll(['workflowId'], [{ workflowId: await startAnalysis(session, flags) }], flags.format);
        const row = await analyze(session, flags);
        await printAll(RUN_COLUMNS, [row], flags.format);
        tell(`\`flightgraph archive get ${row.run} --out DIR${datasetFlag(session.dataset)}\` fetches it.`, 'dim');
      }),
  );
}
