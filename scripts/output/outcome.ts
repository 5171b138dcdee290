import { describeMonths } from '../../model/calendar/month.ts';
import { datasetFlag } from '../../model/dataset.ts';
import { describeColumns, describeCounts } from '../../model/records/describe-reading.ts';
import type { ReadingReport, TableReport } from '../../model/records/reading.ts';
import type { JobOutcome } from '../../model/workflow/jobs.ts';
import { failedWorkPrefix } from '../../model/workflow/names.ts';
import { isFailure, OUTCOME_COLUMNS, type OutcomeRow } from '../../model/workflow/outcome.ts';
import { DOWNLOAD_STAGE } from '../../model/workflow/progress.ts';
import { type Format, printAll } from './print.ts';
import { printable, tell, write } from './terminal.ts';

/** Prints how each month came out and what to do about it, and sets the exit status. */
export async function printOutcome(outcome: JobOutcome, dataset: string, format: Format): Promise<void> {
  const { job, state, months, report, runs } = outcome;
  if (job !== null && state === 'running') return printStarted(job, format);
  if (report) await printReading(report, format);
  if (report?.rejected)
    tell(`\`flightgraph rejects${datasetFlag(dataset)}\` gives the rejected rows with their reasons.`);
  if (runs) await printAll(RUN_COLUMNS, runs, format);
  else if (format !== 'table') await printAll(OUTCOME_COLUMNS, months, format);
  else await printMonths(months);
  for (const row of months) {
    if (row.error !== null) tell(explained(row, dataset), isFailure(row) ? 'red' : 'yellow');
  }
  if (state === 'cancelled')
    tell(`The job was cancelled. \`flightgraph status${datasetFlag(dataset)}\` shows what is left to do.`, 'yellow');
  if (state !== 'done') process.exitCode = 1;
}

export const RUN_COLUMNS = ['run', 'period', 'createdAt'];

/** What `--no-wait` prints. */
export async function printStarted(job: string, format: Format): Promise<void> {
  const columns = ['job', 'state', ...(format === 'table' ? [] : ['workflowId'])];
  await printAll(columns, [{ job, state: 'running', workflowId: job }], format);
  tell(`\`flightgraph job wait ${job}\` follows it.`, 'dim');
}

/** Errors are too long for a table, and hundreds of months with no file are one line. */
async function printMonths(months: OutcomeRow[]): Promise<void> {
  const rows = months
    .filter(({ month, state }) => state !== 'missing' && (month !== null || state !== 'failed'))
    .map((row) => ({
      ...row,
      error: null,
      workflowId: ['running', 'failed'].includes(row.state) ? row.workflowId : null,
    }));
  if (rows.length > 0) await printAll(OUTCOME_COLUMNS, rows, 'table');
  const missing = months.filter(({ state }) => state === 'missing');
  for (const note of new Set(missing.map((row) => row.note))) {
    const named = missing.flatMap((row) => (row.note === note && row.month ? [row.month] : []));
    await write(`${describeMonths(named)}: ${note ?? 'no file'}\n`);
  }
}

/** A row's error, with where it happened and how to go on. */
export function explained(
  { month, state, stage, error, workflowId }: Omit<OutcomeRow, 'note'>,
  dataset: string,
): string {
  if (state !== 'failed' || stage === null || stage === DOWNLOAD_STAGE) return error ?? '';
  if (workflowId?.startsWith(failedWorkPrefix(dataset)))
    return `The stage "${stage}" failed. ${error ?? ''} Then resume it with \`flightgraph retry${datasetFlag(dataset)}\`.`;
  if (month === null || workflowId?.startsWith('deliver-')) return `The stage "${stage}" failed. ${error ?? ''}`;
  return `${month} failed in the stage "${stage}". ${error ?? ''} Then resume it with \`flightgraph retry ${month}${datasetFlag(dataset)}\`.`;
}

/** Rows read, accepted and rejected, every guess and every column. Beside a table they are part of the result. */
export async function printReading(report: ReadingReport, format: Format): Promise<void> {
  const { tables, warnings } = report;
  const lines = [...tables.flatMap((table, at) => tableLines(table, tables[at - 1])), describeCounts(report)];
  for (const line of lines) {
    if (format === 'table') await write(`${printable(line)}\n`);
    else tell(line);
  }
  for (const warning of warnings) tell(warning, 'yellow');
}

function columnLines(table: TableReport | undefined): string[] {
  return table?.columns ? describeColumns(table.columns).map(([heading, list]) => `  ${heading}: ${list}.`) : [];
}

/** Of files with the same columns, as a year's months are, only the first has them listed. */
function tableLines(table: TableReport, previous: TableReport | undefined): string[] {
  const [own, before] = [columnLines(table), columnLines(previous)];
  const fresh = own.filter((line) => !before.includes(line));
  const isAlike = own.length === before.length && fresh.length < own.length;
  const isSame = isAlike && fresh.length === 0 && table.layout === previous?.layout;
  // A feed's files are many, and all read alike.
  if (isSame && table.guesses.length > 0 && table.guesses.join() === previous.guesses.join()) {
    return [`${table.file}: read as the file above.`];
  }
  const heading = [`${table.file}: ${table.layout}.`, ...table.guesses];
  if (!isAlike) return [heading.join(' '), ...own];
  return [[...heading, `Its columns are as above${fresh.length > 0 ? ', but for these:' : '.'}`].join(' '), ...fresh];
}
