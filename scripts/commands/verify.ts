import type { Command } from 'commander';
import { describeMonths } from '../../model/calendar/month.ts';
import { type Checked, FINDING_COLUMNS, type FindingRow } from '../../model/verification/finding.ts';
import { counted } from '../../util/words.ts';
import { type CommonFlags, define, withCommon, withPeriod } from '../cli/flags.ts';
import { inSession } from '../cli/in-session.ts';
import { printAll } from '../output/print.ts';
import { paint, printable, tell, write } from '../output/terminal.ts';

export function verify(program: Command): void {
  const description = 'Check the services, and that files, ledger, graph and archive agree';
  withCommon(withPeriod(define(program, 'verify', description, 'verify', 'verify --period 2024 --format json'))).action(
    async (flags: CommonFlags & { period?: string }) => {
      const { settings, problems } = (await import('../../infra/check-settings.ts')).checkSettings();
      await inSession({ ...flags, settings }, async (session) => {
        const { verify } = await import('../operations/verify.ts');
        const { ok, findings, checked } = await verify(session, flags, problems);
        const summary = summaryOf(session.dataset, checked, findings.length).join('\n');
        if (!ok) process.exitCode = 1;
        if (flags.format === 'table') return write([...findings.map(paragraphOf), `${summary}\n`].join('\n'));
        await printAll(FINDING_COLUMNS, findings, flags.format);
        tell(summary);
      });
    },
  );
}

/** A problem and its command are too long for the columns of a table. */
function paragraphOf({ month, check, problem, command }: FindingRow): string {
  const heading = paint('red', month === null ? `${check}:` : `${printable(month)} ${check}:`);
  const oneLine = (text: string): string => printable(text).replaceAll('\n', '\\n');
  return `${heading} ${oneLine(problem)}\n${command === null ? '' : `  ${paint('bold', oneLine(command))}\n`}`;
}

function summaryOf(dataset: string, checked: Checked, findings: number): string[] {
  const { months, running, available, files, edges, routes, runs } = checked;
  const figures = [counted(files, 'file'), counted(edges, 'edge'), counted(routes, 'route')].join(', ');
  return [
    ...(findings === 0 ? ['Checked the settings, Temporal, Neo4j, S3, its conditional writes and the worker.'] : []),
    months.length + runs === 0
      ? `Checked no month of the dataset "${dataset}".`
      : `Checked ${counted(months.length, 'month')} of the dataset "${dataset}": ${figures} and ${counted(runs, 'archived run')}.`,
    ...(running.length > 0 ? [`Left out, because a workflow is at work: ${describeMonths(running)}.`] : []),
    ...(available.length > 0 ? [`Delivered, and waiting for a backfill: ${describeMonths(available)}.`] : []),
    findings === 0 ? 'Nothing is wrong.' : `${counted(findings, 'finding')}.`,
  ];
}
