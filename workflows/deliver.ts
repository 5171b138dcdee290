import { isCancellation, patched } from '@temporalio/workflow';
import { deliveryWorkflowId } from '../model/workflow/names.ts';
import { failedRow, joinOutcomes, type Outcome, overtakenRow, verdictRow } from '../model/workflow/outcome.ts';
import { LOAD_MONTHS_STAGE, subjectOf } from '../model/workflow/progress.ts';
import { DEFAULT_CONCURRENCY, deliveryRequest, type DeliveryRequest } from '../model/workflow/requests.ts';
import { mapLimited } from '../util/async.ts';
import { following, PATCHES } from './activities.ts';
import { checkRequest, conclude } from './failures.ts';
import { runMonthWorkflow } from './load-month.ts';
import { StageRunner, Stopped } from './stage-runner.ts';
import { formatPeriod, spanOf } from '../model/calendar/period.ts';
import { btsMonthOf } from '../model/ledger/file-names.ts';

/** Reads a delivery into clean months, enters them in the ledger and, if asked, has each accepted one loaded. */
export async function deliver(request: DeliveryRequest): Promise<Outcome> {
  checkRequest(deliveryRequest, request);
  const stages = await StageRunner.begin(request, { delivery: request.delivery });
  let outcome: Outcome = { months: [] };
  try {
    outcome = await runStages(stages, request);
    stages.display.ended(outcome);
  } catch (error) {
    if (isCancellation(error)) await stages.noteCancellation();
    if (!(error instanceof Stopped)) throw error;
    stages.display.stopped('cancelled', null);
  }
  return conclude(outcome);
}

async function runStages(stages: StageRunner, request: DeliveryRequest): Promise<Outcome> {
  const { dataset, delivery, retryForMs, waitForMs } = request;
  const extracted = await stages.run('extract', ({ extract }) => extract(request));
  if (!extracted) return { months: [] };
  const { subject, parts } = Array.isArray(extracted) ? { subject: subjectOf(extracted), parts: extracted } : extracted;
  stages.display.subject = subject;
  stages.display.period = btsMonthOf([subject]);
  const reading = await stages.run('transform', ({ transform }) => transform({ ...request, parts }));
  let accepted = null;
  for (let again = false; !accepted; again = true) {
    if (again || patched(PATCHES.check))
      await stages.run('check', ({ check }) => check({ ...request, reading, again }));
    stages.isStoppable = false;
    accepted = await stages.run('accept', ({ accept }) => accept({ ...request, reading }));
  }
  const { months, report, notices = [], failure } = accepted;
  const span = spanOf(months.map(({ month }) => month));
  stages.display.period = span && formatPeriod(span);
  const load = request.load || (request.loadIfLate === true && stages.hasWaited);
  if (load) stages.display.running(LOAD_MONTHS_STAGE);
  const workflowId = deliveryWorkflowId(dataset, delivery);
  const outcomes = await mapLimited(months, DEFAULT_CONCURRENCY, async (decided): Promise<Outcome> => {
    const { month } = decided;
    if (decided.verdict === 'superseded' && decided.isOvertaken && request.load)
      return { months: [overtakenRow(decided, workflowId, decided.message)] };
    if (!load || decided.verdict !== 'accepted') return { months: [verdictRow(decided, workflowId)] };
    const { whole, ...loaded } = await runMonthWorkflow({ dataset, month, retryForMs, waitForMs });
    const isOwn = !whole || whole.delivery <= delivery || whole.content === (decided.content ?? whole.content);
    if (isOwn) return loaded;
    return {
      months: [overtakenRow(decided, workflowId, `${subject}: ${month} has a newer delivery, ${whole.files}.`)],
    };
  });
  const failed = { months: failure ? [failedRow(null, failure)] : [] };
  return { ...joinOutcomes([{ months: [], notices }, ...outcomes, failed]), report, reading };
}

/** Has a delivery's workflow read it, and gives its months, or one row for its failure. */
export async function runDeliveryWorkflow(request: DeliveryRequest): Promise<Outcome> {
  const followed = await following(`delivery ${request.delivery}`, ({ followDelivery }) => followDelivery(request));
  if (!followed) return { months: [] };
  return followed.ending === 'done' ? followed.result : { months: [failedRow(null, followed.failure)] };
}
