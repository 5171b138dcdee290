import { activityInfo, log } from '@temporalio/activity';
import { addMonths, type Month } from '../../model/calendar/month.ts';
import { FlightgraphError } from '../../model/errors.ts';
import { KINDS } from '../../model/kinds.ts';
import type { Load } from '../../model/ledger/load.ts';
import type { PlaceRanks } from '../../model/network/network.ts';
import type { MadeRun } from '../../model/records/archive.ts';
import { archivedAlert, failedAlert } from '../../model/workflow/alerts.ts';
import type { AnalyzeMonthsRequest, ArchiveRequest, MonthRequest, Scope } from '../../model/workflow/requests.ts';
import { stalePeriods } from '../../model/records/run-standing.ts';
import { renderArchiveIndex } from '../../report/archive-index.ts';
import { listMarkedRuns, updateIndex } from '../../stores/bucket/archive-index.ts';
import { listRuns, readRunManifest } from '../../stores/bucket/archive.ts';
import { keys } from '../../stores/bucket/keys.ts';
import { readSteps } from '../../stores/bucket/steps.ts';
import { listLoads, publishedLoads } from '../../stores/graph/loads.ts';
import { hasRanksOf, writeRanks } from '../../stores/graph/nodes.ts';
import { startNotify } from '../alerts.ts';
import type { ActivityContext } from '../context.ts';
import { includesMonth, parsePeriod, type Period } from '../../model/calendar/period.ts';
import { publishedMonths } from '../../stores/period-view.ts';

/** Runs the catalog on a period and archives the results. */
export async function archiveRun(request: ArchiveRequest, context: ActivityContext): Promise<MadeRun> {
  const { analysisPool, limitHeavyWork } = context;
  const { workflowId } = activityInfo().workflowExecution ?? {};
  const run = await limitHeavyWork(() => analysisPool.run('makeRun', { ...request, workflowId }, context));
  // An older run that still stands is no news. One that an earlier attempt made has this request's stamp.
  if (context.webhookUrl && run.run >= request.stamp) await tellOf(run, request, context);
  return run;
}

async function tellOf(run: MadeRun, { dataset }: Scope, { stores, alert, recover }: ActivityContext): Promise<void> {
  const { workflowId = '' } = activityInfo().workflowExecution ?? {};
  const work = { dataset, subject: `the questions of ${run.period}`, stage: 'questions' };
  await (run.questionErrors
    ? alert(failedAlert(work, workflowId, run.questionErrors.join(' '), run.run))
    : recover(work));
  if (!(await readSteps(stores.bucket, dataset)).hook.events.includes('archived')) return;
  const manifest = await readRunManifest(stores.bucket, dataset, run);
  await startNotify(archivedAlert(manifest, stores.config.s3.bucket, keys.run(dataset, run.period, run.run)));
}

/** A month's run compares it with the month before. When `month` has changed, this brings the next month's run up to date. */
export async function refreshNextRun(
  { month, ...request }: MonthRequest & { stamp: string },
  context: ActivityContext,
): Promise<void> {
  const { bucket, graph } = context.stores;
  // This is a month's last stage. Whatever failed at the month before, even a stage that has not run again, is mended.
  await context.recover({ dataset: request.dataset, subject: month });
  // A removed month has no run of its own, which would have done this.
  if ((await publishedLoads(graph, request.dataset, month)).length === 0)
    await updateIndex(bucket, request.dataset, renderArchiveIndex);
  const next = addMonths(month, 1);
  const loads = await listLoads(graph, request.dataset, next);
  // A month that is being loaded, or has no run yet, is about to be analysed by its own workflow.
  if (loads.length !== 1 || loads[0]?.state !== 'published') return;
  if ((await listRuns(bucket, request.dataset, next)).length === 0) return;
  try {
    await archiveRun({ ...request, period: { first: next, last: next }, ifChanged: true }, context);
  } catch (error) {
    // What is wrong with the next month must not fail this one.
    if (!(error instanceof FlightgraphError)) throw error;
    log.warn(`The run of ${next} was not brought up to date`, { error });
  }
}

export async function latestMonth(
  { dataset, asOf }: Scope & { asOf?: Month },
  { stores }: ActivityContext,
): Promise<Month | null> {
  return (await publishedLoads(stores.graph, dataset)).findLast(({ month }) => month <= (asOf ?? month))?.month ?? null;
}

export async function loadedMonths(
  { dataset, period }: AnalyzeMonthsRequest,
  { stores }: ActivityContext,
): Promise<Month[]> {
  const months = (await publishedLoads(stores.graph, dataset)).map(({ month }) => month);
  const wanted = months.filter((month) => !period || includesMonth(period, month));
  if (wanted.length === 0) throw await publishedMonths(stores, dataset).whyEmpty(period);
  return wanted;
}

/** The periods within `period` whose newest run is out of date, and can be made anew. */
export async function findStale(
  { dataset, period }: AnalyzeMonthsRequest,
  { stores }: ActivityContext,
): Promise<Period[]> {
  const { runs, loaded } = await listMarkedRuns(stores.bucket, dataset);
  return stalePeriods(runs, loaded, period).map(parsePeriod);
}

/** After `month` has changed, makes the nodes carry the ranks of whichever month is now the latest. */
export async function rankNodes({ dataset, month }: MonthRequest, context: ActivityContext): Promise<void> {
  const { graph } = context.stores;
  for (let isDone = false; !isDone;) {
    const latest = (await publishedLoads(graph, dataset)).at(-1);
    // A later month's own workflow keeps its ranks right.
    if (latest && latest.month > month && (await hasRanksOf(graph, dataset, latest.month, KINDS[latest.kind]))) return;
    isDone = await writeRanks(graph, dataset, latest, latest ? await ranksOf(latest, context) : []);
  }
}

async function ranksOf({ dataset, month }: Load, context: ActivityContext): Promise<PlaceRanks[]> {
  try {
    return await context.limitHeavyWork(() => context.analysisPool.run('rankMonth', { dataset, month }, context));
  } catch (error) {
    // What is wrong with the latest month must not fail another. No ranks are better than stale ones.
    if (!(error instanceof FlightgraphError)) throw error;
    log.warn(`The ranks of ${month} are not on the nodes`, { error });
    return [];
  }
}
