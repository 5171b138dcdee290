import type { Command } from 'commander';
import type { DatasetContents } from '../../client/datasets.ts';
import type { WorkflowOptions } from '../../client/options.ts';
import { describeMonths } from '../../model/calendar/month.ts';
import { FlightgraphError, UsageError } from '../../model/errors.ts';
import { DATASET_COLUMNS } from '../../model/ledger/listings.ts';
import type { UpgradePlan } from '../../model/upgrade.ts';
import { type Checked, FINDING_COLUMNS, type FindingRow } from '../../model/verification/finding.ts';
import { counted, formatCount } from '../../util/words.ts';
import { type CommonFlags, define, withCommon, withFormat, withPeriod, withRetryFor, withRun } from '../flags.ts';
import { inSession } from '../in-session.ts';
import { printOutcome } from '../output/outcome.ts';
import { print, printAll } from '../output/print.ts';
import { canAsk, confirm, paint, printable, tell, write } from '../output/terminal.ts';
import type { PruneOptions } from '../../client/prune.ts';
import { DEFAULT_RETENTION } from '../../model/workflow/schedule.ts';
import { sumOf } from '../../util/arithmetic.ts';

export function verify(program: Command): void {
  const description = 'Check the services, and that files, ledger, graph and archive agree';
  withCommon(withPeriod(define(program, 'verify', description, 'verify', 'verify --period 2024 --format json'))).action(
    async (flags: CommonFlags & { period?: string }) => {
      const { settings, problems } = (await import('../../infra/settings.ts')).checkSettings();
      await inSession({ ...flags, settings }, async (session) => {
        const { verify } = await import('../../client/verification/verify.ts');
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

export function restore(program: Command): void {
  withRetryFor(
    withFormat(
      define(program, 'restore', 'Rebuild a lost ledger, graph or schedule of any dataset from the bucket', 'restore'),
    ),
  )
    .option('--no-wait', 'start the work and return')
    .action((flags: Pick<CommonFlags, 'format'> & WorkflowOptions) =>
      inSession({}, async (session) => {
        const rows = await (await import('../../client/restore.ts')).restore(session, flags);
        const columns = [
          'dataset',
          'ledger',
          'months',
          'schedules',
          'state',
          'job',
          ...(flags.format === 'table' ? [] : ['error']),
        ];
        await printAll(columns, rows, flags.format);
        for (const { dataset, error } of rows) if (error !== null) tell(`${dataset}: ${error}`, 'red');
        if (rows.some(({ state }) => state !== 'done' && state !== 'running')) process.exitCode = 1;
      }),
    );
}

export function prune(program: Command): void {
  const description = 'Delete the clean files and archived runs that later ones have superseded';
  withCommon(define(program, 'prune', description, 'prune --dry-run', 'prune --retain 30d --yes'))
    .option('--retain <duration>', 'keep what was superseded within this time', DEFAULT_RETENTION)
    .option('--dry-run', 'say what it would delete, and change nothing')
    .option('--yes', 'on a terminal, delete without asking')
    .action(({ dataset, format, retain, dryRun, yes }: CommonFlags & PruneOptions & { yes?: boolean }) =>
      inSession({ dataset }, async (session) => {
        const { pruneDataset } = await import('../../client/prune.ts');
        const show = async (isPreview: boolean): Promise<boolean> => {
          const rows = await pruneDataset(session, { retain, dryRun: isPreview });
          if (rows.length > 0 || format !== 'table')
            await printAll(['folder', 'period', 'runs', 'files', 'bytes'], rows, format);
          const megabytes = (sumOf(rows, ({ bytes }) => bytes) / 1e6).toFixed(1);
          const amount = `${counted(
            sumOf(rows, ({ files }) => files),
            'file',
          )} of ${megabytes} MB`;
          if (rows.length === 0) tell(`Nothing has been superseded for longer than --retain ${retain ?? ''}.`);
          else tell(isPreview ? `This would delete ${amount}.` : `Deleted ${amount}.`);
          return rows.length > 0;
        };
        if (dryRun || (!yes && canAsk())) {
          if (!(await show(true)) || dryRun) return;
          if (!(await confirm('Delete them?'))) throw new FlightgraphError('Nothing was deleted.', 'declined');
        }
        await show(false);
      }),
    );
}

export function upgrade(program: Command): void {
  const description = 'Read or load again the months that gain from it, after a new release or `property add`';
  withRun(define(program, 'upgrade', description, 'upgrade --dry-run', 'upgrade --yes'))
    .option('--dry-run', 'say what it would cost, and change nothing')
    .option('--yes', 'on a terminal, go on without asking')
    .action(({ dataset, yes, ...flags }: CommonFlags & WorkflowOptions & { dryRun?: boolean; yes?: boolean }) =>
      inSession({ dataset }, async (session) => {
        const { planUpgrade, upgrade } = await import('../../client/upgrade.ts');
        const plan = await planUpgrade(session);
        for (const line of costOf(plan, dataset)) tell(line);
        if (flags.dryRun || plan.migrations.length + plan.months.length === 0) return;
        const isAsked = plan.months.length > 0 && !yes && canAsk();
        if (isAsked && !(await confirm('Go on?'))) throw new FlightgraphError('Nothing was changed.', 'declined');
        const outcome = await upgrade(session, flags);
        await printOutcome(outcome, dataset, flags.format);
        if (outcome.state === 'done') tell('The upgrade is done.');
      }),
    );
}

function costOf(
  { migrations, gains, months, files, bytes, flights, overwritten }: UpgradePlan,
  dataset: string,
): string[] {
  const lines = [
    migrations.length > 0 && 'Some records in the bucket and the graph are rewritten. That reads no flights.',
    files > 0 &&
      `${counted(files, 'file')} in raw/ (${formatCount(Math.ceil(bytes / 2 ** 20))} MB) will be read again.`,
    gains.length > 0 && gains.join(' '),
    months.length > 0 &&
      `Of ${describeMonths(months)}, each month that gains is loaded again.${flights > 0 ? ` That writes at most ${counted(flights, 'relationship')} for single rows.` : ''} Queries keep working meanwhile.`,
    overwritten.length > 0 &&
      `${describeMonths(overwritten)} cannot be read again, because another program has overwritten the file in raw/. To renew a month, deliver its file again.`,
  ].filter((line) => line !== false);
  return lines.length > 0 ? lines : [`The dataset "${dataset}" is up to date.`];
}

export function dataset(program: Command): void {
  const parent = define(program, 'dataset', 'List the datasets, or delete one', 'dataset list');

  withFormat(define(parent, 'list', 'List the datasets with their months', 'dataset list')).action(
    ({ format }: Pick<CommonFlags, 'format'>) =>
      inSession({}, async (session) => {
        const { listDatasets } = await import('../../client/datasets.ts');
        await print({ columns: DATASET_COLUMNS, rows: await listDatasets(session) }, format, Infinity);
      }),
  );

  define(parent, 'drop <name>', 'Delete a dataset for good, with its files in raw/', 'dataset drop demo')
    .option('--yes', 'delete without asking')
    .action((name: string, { yes }: { yes?: boolean }) =>
      inSession({ dataset: name }, async (session) => {
        const { dropDataset, planDrop } = await import('../../client/datasets.ts');
        tell(describe(await planDrop(session)));
        if (!yes) await confirmDrop();
        await dropDataset(session);
        await write(`The dataset "${name}" is deleted.\n`);
      }),
    );
}

function describe({ dataset, objects, bytes, nodes, relationships, schedules, workflows }: DatasetContents): string {
  return [
    `Dropping the dataset "${dataset}" deletes for good:`,
    `  in the bucket  ${counted(objects, 'object')} of ${counted(bytes, 'byte')}, the delivered files in raw/ among them`,
    `  in Neo4j       ${counted(nodes, 'node')} and ${counted(relationships, 'relationship')}`,
    `  in Temporal    ${counted(schedules, 'schedule')} and ${counted(workflows, 'open workflow')}`,
  ].join('\n');
}

async function confirmDrop(): Promise<void> {
  if (!canAsk()) throw new UsageError('Nothing was deleted. There is no terminal to ask on, so add --yes.');
  if (!(await confirm('Delete all of this?'))) throw new FlightgraphError('Nothing was deleted.', 'declined');
}
