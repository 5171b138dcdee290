import type { Command } from 'commander';
import type { Session } from '../../client/session.ts';
import { JOB_COLUMNS, STAGE_COLUMNS } from '../../model/workflow/jobs.ts';
import { aNumber, type CommonFlags, define, withCommon } from '../flags.ts';
import { inSession } from '../in-session.ts';
import { printOutcome } from '../output/outcome.ts';
import { type Format, printAll } from '../output/print.ts';
import { printable, tell, write } from '../output/terminal.ts';

const EXAMPLE = 'backfill-flights-2023-5f0c2a1e';

export function job(program: Command): void {
  const parent = define(program, 'job', 'List, follow and cancel what was started', 'job list').helpCommand(false);
  withCommon(define(parent, 'list', 'List the running and past jobs, newest first', 'job list --dataset demo'))
    .option('--limit <n>', 'how many to list (default: 50)', aNumber)
    .action((flags: CommonFlags & { limit?: number }) =>
      inSession(flags, async (session) => {
        const rows = await (await import('../../client/jobs.ts')).jobs(session, flags);
        const brief = rows.map((row) => ({ ...row, startedAt: toTheSecond(row.startedAt), error: null }));
        await printAll(JOB_COLUMNS, flags.format === 'table' ? brief : rows, flags.format);
      }),
    );

  const ofOne = (
    verb: string,
    description: string,
    work: (session: Session, id: string, format: Format) => Promise<void>,
  ): void =>
    void withCommon(define(parent, `${verb} <id>`, description, `job ${verb} ${EXAMPLE}`)).action(
      (id: string, flags: CommonFlags) => inSession(flags, (session) => work(session, id, flags.format)),
    );
  ofOne('show', "Print a job's stages with their times and attempts, and how it ended", show);
  ofOne('wait', 'Follow a job, and print what its command would have', async (session, id, format) => {
    const { describeJob, waitForJob } = await import('../../client/jobs.ts');
    const { dataset } = await describeJob(session, id);
    await printOutcome(await waitForJob(session, id), dataset, format);
  });
  ofOne('cancel', 'Stop a job, and print the months that it has loaded', async (session, id, format) => {
    const { cancelJob, describeJob } = await import('../../client/jobs.ts');
    const { dataset } = await describeJob(session, id);
    const outcome = await cancelJob(session, id);
    await printOutcome(outcome, dataset, format);
    if (outcome.state !== 'cancelled') tell('The job had ended before it could be cancelled.');
    process.exitCode = 0;
  });
}

const toTheSecond = (time: string): string => `${time.slice(0, 19)}Z`;

/** JSON and CSV have the stages, and the rest goes to standard error. */
async function show(session: Session, id: string, format: Format): Promise<void> {
  const { describeJob, stagesOfJob, waitForJob } = await import('../../client/jobs.ts');
  const [{ what, dataset, startedBy, startedAt, seconds, state, error, url }, stages] = await Promise.all([
    describeJob(session, id),
    stagesOfJob(session, id),
  ]);
  const heading = [
    `${what}, in the dataset "${dataset}": ${state}`,
    `Started at ${toTheSecond(startedAt)}${startedBy ? ` by the ${startedBy}` : ''}, and has taken ${seconds} s.`,
    ...(url ? [url] : []),
  ].join('\n');
  if (format !== 'table') {
    tell([heading, ...(error ? [error] : [])].join('\n'));
    return printAll(STAGE_COLUMNS, stages, format);
  }
  await write(`${printable(heading)}\n\n`);
  const brief = stages.map((row) => ({
    ...row,
    startedAt: row.startedAt.slice(11, 19),
    workflowId: null,
    error: null,
  }));
  await printAll(STAGE_COLUMNS, brief, format);
  for (const { subject, stage, error } of stages)
    if (error) await write(`${printable(`${subject ?? ''} ${stage}: ${error}`)}\n`);
  if (state === 'running') return;
  await write('\n');
  await printOutcome(await waitForJob(session, id), dataset, format);
  process.exitCode = 0;
}
