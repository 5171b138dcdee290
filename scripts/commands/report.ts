import type { Command } from 'commander';
import { type CommonFlags, define, withDataset, withPeriod, withRetryFor } from '../cli/flags.ts';
import { inSession } from '../cli/in-session.ts';
import type { AnalyzeOptions } from '../operations/analyze.ts';
import { printable, write } from '../output/terminal.ts';

export function report(program: Command): void {
  const description = "Write a period's report as one HTML file, analysing first if need be";
  withRetryFor(withDataset(withPeriod(define(program, 'report', description, 'report --period 2024 --out 2024.html'))))
    .option('--out <file>', 'where to write it (default: DATASET-PERIOD.html)')
    .action((flags: Pick<CommonFlags, 'dataset'> & AnalyzeOptions & { out?: string }) =>
      inSession(flags, async (session) => {
        const { writeReport } = await import('../operations/analyze.ts');
        await write(`${printable(await writeReport(session, flags))}\n`);
      }),
    );
}
