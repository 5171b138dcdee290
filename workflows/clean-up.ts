// A month's workflow that does not finish leaves a half-written load. Every way of deleting one is here, and all end in
// the activity `cleanUp`. If that fails too, the month's next workflow takes the load up or deletes it.
import { CancellationScope, startChild, uuid4 } from '@temporalio/workflow';
import { monthRequest, type MonthRequest } from '../model/workflow/requests.ts';
import { activities } from './activities.ts';
import { checkRequest } from './failures.ts';
import { runJob } from './job.ts';

/** Neo4j may well be the reason why the month waited, and may take a while to come back. */
const RETRY_FOR_MS = 86_400_000;
const SUMMARY = 'clear away the unfinished load';

/** Called by a month's workflow that gives up, and by the caller of one that was terminated. */
export async function discardLoad(request: MonthRequest & { wasStopped?: boolean }): Promise<void> {
  const { cleanUp } = activities(SUMMARY, { maximumAttempts: 3 });
  await CancellationScope.nonCancellable(() => cleanUp({ ...request, abandon: true })).catch(() => undefined);
}

/** Called by a month's workflow before it writes. It may have no caller that would see it being terminated. */
export async function discardLoadWhenThisEnds({ dataset, month }: MonthRequest): Promise<void> {
  await startChild(tidyUp, {
    workflowId: `tidy-up-${dataset}-${month}-${uuid4().slice(0, 8)}`,
    args: [{ dataset, month, retryForMs: RETRY_FOR_MS }],
    parentClosePolicy: 'REQUEST_CANCEL',
    cancellationType: 'ABANDON',
  });
}

/** The workflow that waits for its parent to end, however it ends, and then discards its load. */
export async function tidyUp(request: MonthRequest): Promise<void> {
  checkRequest(monthRequest, request);
  const { cancelRequested } = CancellationScope.current();
  const period = { first: request.month, last: request.month };
  await CancellationScope.nonCancellable(() =>
    runJob({ ...request, period }, {}, async (job) => {
      job.display?.running('tidy up');
      await cancelRequested.catch(() => undefined);
      await activities(SUMMARY).clearOrphans(request);
      return { months: [] };
    }),
  );
}
