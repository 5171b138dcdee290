import { resolve } from 'node:path';
import { describeMonths } from '../model/calendar/month.ts';
import { formatPeriod } from '../model/calendar/period.ts';
import { FlightgraphError, UsageError } from '../model/errors.ts';
import type { MadeRun, RunRow } from '../model/records/archive.ts';
import { outcomeOfResult, reportErrorNotice } from '../model/workflow/outcome.ts';
import type { AnalyzeRequest } from '../model/workflow/requests.ts';
import { fetchReport, readRunManifest } from '../stores/bucket/archive.ts';
import { periodOf, scopeOf, type WorkflowOptions } from './options.ts';
import { type FileOptions, fileRequestOf } from './quick-look/options.ts';
import { newJobId, resultOfWorkflow, startWorkflow, type WorkflowStart } from './run-workflow.ts';
import type { Session } from './session.ts';

export interface AnalyzeOptions extends Omit<WorkflowOptions, 'wait'> {
  /** `2024-01`, `2024` or `2023-07..2024-06`. The default is everything loaded. */
  period?: string;
}

/** Either asks for several runs. */
export interface Several {
  /** One for each loaded month of the period. */
  eachMonth?: boolean;
  /** One for each period within it whose newest run is out of date. */
  stale?: boolean;
}

function startOf(session: Session, options: AnalyzeOptions & Several, ifChanged?: boolean): WorkflowStart {
  const [scope, period] = [scopeOf(session.dataset, options), periodOf(options.period)];
  const label = period ? formatPeriod(period) : 'all';
  const workflowId = newJobId(session, 'analyze', label);
  const { eachMonth, stale } = options;
  if (eachMonth && stale) throw new UsageError('Give --each-month or --stale, and not both.');
  if (eachMonth === true || stale)
    return {
      type: 'analyzeMonths',
      workflowId,
      request: { ...scope, period, stale },
      what: `analyze ${stale ? 'the stale runs' : 'each month'} of ${label}`,
      isBulk: true,
    };
  const request: AnalyzeRequest = { ...scope, period, ifChanged };
  return { type: 'analyze', workflowId, request, what: `${ifChanged ? 'report' : 'analyze'} ${label}` };
}

/** Starts a run of every archived analysis, and gives the job's id. */
export async function startAnalysis(
  session: Session,
  options: AnalyzeOptions & Several,
  ifChanged?: boolean,
): Promise<string> {
  const start = startOf(session, options, ifChanged);
  await startWorkflow(session, start);
  return start.workflowId;
}

/** Archives a run. With `ifChanged`, the period's latest run stands in if it saw the same data. */
export async function analyze(session: Session, options: AnalyzeOptions, ifChanged = false): Promise<MadeRun> {
  const run = await resultOfWorkflow<MadeRun>(session, await startAnalysis(session, options, ifChanged));
  const { missingMonths } = await readRunManifest(await session.bucket(), session.dataset, run);
  if (missingMonths.length > 0) session.listener.say(`Not loaded, so left out: ${describeMonths(missingMonths)}.`);
  if (!ifChanged) for (const notice of outcomeOfResult(run).notices ?? []) session.listener.say(notice);
  return run;
}

export async function analyzeSeveral(session: Session, options: AnalyzeOptions & Several): Promise<RunRow[]> {
  const job = await startAnalysis(session, options);
  const { runs = [], notices = [] } = outcomeOfResult(await resultOfWorkflow<MadeRun[]>(session, job));
  for (const notice of notices) session.listener.say(notice);
  if (options.stale && runs.length === 0) session.listener.say('No run needs to be made anew.');
  return runs;
}

export interface ReportOptions extends AnalyzeOptions, FileOptions {
  out?: string;
}

/** Writes the report of a period's current data, analysed first if the archive has none. Gives the file's path. */
export async function writeReport(session: Session, options: ReportOptions): Promise<string> {
  const files = fileRequestOf(options);
  if (files) return (await import('./quick-look/report.ts')).reportFiles(session, files, options);
  const run = await analyze(session, options, true);
  const [failure] = reportErrorNotice(run);
  if (failure !== undefined) throw new FlightgraphError(failure, 'job-failed');
  const path = resolve(options.out ?? `${session.dataset}-${run.period}.html`);
  await fetchReport(await session.bucket(), session.dataset, run, path);
  return path;
}
