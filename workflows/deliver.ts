import { isCancellation, patched } from '@temporalio/workflow';
import { deliveryWorkflowId } from '../model/workflow/names.ts';
import { failedRow, joinOutcomes, type Outcome, verdictRow } from '../model/workflow/outcome.ts';
import { LOAD_MONTHS_STAGE, subjectOf } from '../model/workflow/progress.ts';
import { DEFAULT_CONCURRENCY, deliveryRequest, type DeliveryRequest } from '../model/workflow/requests.ts';
import { mapLimited } from '../util/async.ts';
import { activities, PATCHES } from './activities.ts';
import { checkRequest, conclude } from './failures.ts';
import { runMonthWorkflow } from './load-month.ts';
import { StageRunner } from './stage-runner.ts';

/** Reads a delivery into clean months, enters them in the ledger and, if asked, has each accepted one loaded. */
export async function deliver(request: DeliveryRequest): Promise<Outcome> {
  checkRequest(deliveryRequest, request);
  const { dataset, delivery, retryForMs, waitForMs } = request;
  const stages = await StageRunner.begin(request, { delivery });
  try {
    const extracted = await stages.run('extract', ({ extract }) => extract(request));
    const { subject, parts } = Array.isArray(extracted)
      ? { subject: subjectOf(extracted), parts: extracted }
      : extracted;
    stages.display.subject = subject;
    const reading = await stages.run('transform', ({ transform }) => transform({ ...request, parts }));
    let accepted = null;
    for (let again = false; !accepted; again = true) {
      if (again || patched(PATCHES.check))
        await stages.run('check', ({ check }) => check({ ...request, reading, again }));
      accepted = await stages.run('accept', ({ accept }) => accept({ ...request, reading }));
    }
    const { months, report, notices = [], failure } = accepted;
    const load = request.load || (request.loadIfLate === true && stages.hasWaited);
    if (load) stages.display.running(LOAD_MONTHS_STAGE);
    const outcomes = await mapLimited(months, DEFAULT_CONCURRENCY, async (decided): Promise<Outcome> =>
      load && decided.verdict === 'accepted'
        ? runMonthWorkflow({ dataset, month: decided.month, retryForMs, waitForMs })
        : { months: [verdictRow(decided, deliveryWorkflowId(dataset, delivery))] },
    );
    stages.display.done();
    const failed = { months: failure ? [failedRow(null, failure)] : [] };
    return conclude({ ...joinOutcomes([{ months: [], notices }, ...outcomes, failed]), report, reading });
  } catch (error) {
    if (isCancellation(error)) await stages.noteCancellation();
    throw error;
  }
}

/** Has a delivery's workflow read it, and gives its months, or one row for its failure. */
export async function runDeliveryWorkflow(request: DeliveryRequest): Promise<Outcome> {
  const followed = await activities(`delivery ${request.delivery}`).followDelivery(request);
  return followed.ending === 'done' ? followed.result : { months: [failedRow(null, followed.failure)] };
}
