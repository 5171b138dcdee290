import { randomBytes } from 'node:crypto';
import { resolve } from 'node:path';
import { describeMonths } from '../model/calendar/month.ts';
import { formatPeriod } from '../model/calendar/period.ts';
import { FlightgraphError } from '../model/errors.ts';
import type { MadeRun } from '../model/records/archive.ts';
import { reportErrorNotice } from '../model/workflow/outcome.ts';
import type { AnalyzeRequest } from '../model/workflow/requests.ts';
import { fetchReport, readRunManifest } from '../stores/bucket/archive.ts';
import { periodOf, scopeOf, type WorkflowOptions } from './options.ts';
import { type FileOptions, fileRequestOf } from './quick-look/options.ts';
import { follow, startWorkflow } from './run-workflow.ts';
import type { Session } from './session.ts';

export interface AnalyzeOptions extends Omit<WorkflowOptions, 'wait'> {
  /** `2024-01`, `2024` or `2023-07..2024-06`. The default is everything loaded. */
  period?: string;
}

/** Starts a run of every archived analysis, and gives its workflow's id. */
export async function startAnalysis(session: Session, options: AnalyzeOptions, ifChanged = false): Promise<string> {
  const { dataset } = session;
  const period = periodOf(options.period);
  const request: AnalyzeRequest = { ...scopeOf(dataset, options), period, ifChanged };
  const workflowId = `analyze-${dataset}-${period ? formatPeriod(period) : 'all'}-${randomBytes(4).toString('hex')}`;
  await startWorkflow(session, { type: 'analyze', workflowId, request });
  return workflowId;
}

/** Archives a run. With `ifChanged`, the period's latest run stands in if it saw the same data. */
export async function analyze(session: Session, options: AnalyzeOptions, ifChanged = false): Promise<MadeRun> {
  const followed = await follow<MadeRun>(session, await startAnalysis(session, options, ifChanged));
  if (followed.ending !== 'done') throw new FlightgraphError(followed.failure.error, 'job-failed');
  const { missingMonths } = await readRunManifest(await session.bucket(), session.dataset, followed.result);
  if (missingMonths.length > 0) session.listener.say(`Not loaded, so left out: ${describeMonths(missingMonths)}.`);
  if (!ifChanged)
    for (const notice of [...reportErrorNotice(followed.result), ...(followed.result.questionErrors ?? [])])
      session.listener.say(notice);
  return followed.result;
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
