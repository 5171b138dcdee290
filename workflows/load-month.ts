import {
  defineSignal,
  executeChild,
  isCancellation,
  patched,
  setHandler,
  TemporalFailure,
  uuid4,
  workflowInfo,
} from '@temporalio/workflow';
import { stampOf } from '../model/calendar/time.ts';
import { KINDS } from '../model/kinds.ts';
import { partialNotice } from '../model/calendar/coverage.ts';
import { problemWith } from '../model/schema.ts';
import { REPLAN_SIGNAL } from '../model/workflow/names.ts';
import { failedRow, type Outcome, outcomeRow, type OutcomeRow, reportErrorNotice } from '../model/workflow/outcome.ts';
import { monthRequest, type MonthRequest } from '../model/workflow/requests.ts';
import { activities, following, PATCHES } from './activities.ts';
import { analyze } from './analyze.ts';
import { discardLoad } from './clean-up.ts';
import { checkRequest } from './failures.ts';
import { Replan, StageRunner, Stopped } from './stage-runner.ts';

/** Brings one month of the graph in line with the ledger, and again if the ledger changes meanwhile. */
export async function loadMonth(first: MonthRequest): Promise<Outcome> {
  checkRequest(monthRequest, first);
  const stages = await StageRunner.begin(first, { month: first.month });
  let request = first;
  const replan = (next: Partial<MonthRequest> = {}): void => {
    const asked = { ...next, dataset: first.dataset, month: first.month };
    // A signal with a wrong argument must not end a load that is under way. It still means that the ledger has changed.
    if (problemWith(monthRequest, asked) === null) request = asked;
    stages.scope = request;
    stages.replanAsked = true;
    stages.addFollower();
  };
  setHandler(defineSignal<[MonthRequest?]>(REPLAN_SIGNAL), replan, {
    description: 'Sent by a new delivery: reads the ledger again.',
  });

  let isUnchanged = true;
  for (;;) {
    [stages.replanAsked, stages.isStoppable] = [false, true];
    try {
      const { row, ...rest } = await runStages(stages, request);
      isUnchanged &&= row.note === 'unchanged';
      if (stages.replanAsked as boolean) continue;
      stages.display.ended();
      return {
        months: [{ ...row, note: isUnchanged ? row.note : null, workflowId: workflowInfo().workflowId }],
        ...rest,
      };
    } catch (error) {
      if (error instanceof Replan) continue;
      if (error instanceof Stopped) {
        await discardLoad({ ...request, wasStopped: true });
        if (stages.isWanted) continue;
        stages.display.stopped('cancelled', null);
        return { months: [] };
      }
      if (isCancellation(error)) await stages.noteCancellation();
      if (error instanceof TemporalFailure) await discardLoad(request);
      if (isCancellation(error) || !(stages.replanAsked as boolean)) throw error;
    }
  }
}

async function runStages(
  stages: StageRunner,
  request: MonthRequest,
): Promise<{ row: OutcomeRow } & Omit<Outcome, 'months'>> {
  const { dataset, month, retryForMs } = request;
  const planned = await stages.run('plan', ({ plan }) => plan(request));
  if (planned.action !== 'keep' && patched(PATCHES.watchEveryLoad)) await stages.watchForTermination();
  if (planned.action === 'load') {
    const load = { ...request, load: planned.load };
    const { node, edge } = KINDS[planned.kind];
    await stages.run(`load ${node}s`, ({ loadNodes }) => loadNodes(load));
    if (!planned.routesOnly) await stages.run(`load ${edge}s`, ({ loadEdges }) => loadEdges(load));
    stages.isStoppable = false;
    await stages.run('publish', ({ publish }) => publish(load));
  }
  stages.isStoppable = false;
  if (patched(PATCHES.connect)) await stages.run('connect', ({ connectPlaces }) => connectPlaces(request));
  const onFile = patched(PATCHES.publishParquet)
    ? await stages.run('publish Parquet', ({ publishParquet }) => publishParquet(request))
    : null;
  if (patched(PATCHES.announce)) await stages.run('announce', ({ announce }) => announce(request));
  await stages.run('clean up', ({ cleanUp }) => cleanUp(request));
  if (patched(PATCHES.rankNodes)) await stages.run('rank', ({ rankNodes }) => rankNodes(request));
  const refreshNext = async (): Promise<void> => {
    if (!patched(PATCHES.refreshNextRun)) return;
    await stages.run('analyze', ({ refreshNextRun }) => refreshNextRun({ ...request, stamp: stampOf(Date.now()) }));
  };
  if (planned.action === 'remove') {
    await refreshNext();
    return { row: outcomeRow(month, 'removed'), notices: [] };
  }
  const run = await stages.run('analyze', () =>
    executeChild(analyze, {
      workflowId: `analyze-${dataset}-${month}-${uuid4().slice(0, 8)}`,
      args: [{ dataset, retryForMs, period: { first: month, last: month }, ifChanged: true, afterLoad: true }],
    }),
  );
  await refreshNext();
  const { flights, rejected, partial, whole } = planned;
  const note = planned.action === 'keep' ? 'unchanged' : null;
  const notices = [
    ...(partial ? [partialNotice(month, partial)] : []),
    ...(onFile ? [onFile] : []),
    ...reportErrorNotice(run),
    ...(run.questionErrors ?? []),
  ];
  return { row: outcomeRow(month, 'loaded', { flights, rejected, note }), notices, whole };
}

/** Has a month's workflow bring the graph in line with the ledger. A month that waits for an operator counts as failed. */
export async function runMonthWorkflow(request: MonthRequest, isRetry?: boolean): Promise<Outcome> {
  const { dataset, month } = request;
  const followed = await following(month, ({ followMonth }) => followMonth({ ...request, isRetry }));
  if (!followed) return { months: [] };
  if (followed.ending === 'done') return followed.result;
  const { failure } = followed;
  if (followed.ending === 'terminated') {
    // A terminated workflow can do nothing more, so its caller does what it would have done.
    const { noteFailure } = activities(`tidy up ${month}`, { maximumAttempts: 3 });
    await noteFailure({ dataset, subject: { month }, failure }).catch(() => undefined);
    await discardLoad(request);
  }
  return { months: [failedRow(month, failure)] };
}
