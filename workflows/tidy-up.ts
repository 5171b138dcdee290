import { CancellationScope, startChild, uuid4 } from '@temporalio/workflow';
import type { MonthRequest } from '../model/exchange/requests.ts';
import { activities } from './activities.ts';

/** Neo4j may well be the reason why the month waited, and may take a while to come back. */
const RETRY_FOR_MS = 86_400_000;

/** Waits for its parent to end, and deletes what that has left half loaded. A terminated run cannot do so itself. */
export async function tidyUp(request: MonthRequest): Promise<void> {
  await CancellationScope.current().cancelRequested.catch(() => undefined);
  await CancellationScope.nonCancellable(() => activities('clear away the unfinished load').clearOrphans(request));
}

export async function tidyUpAfterThisRun({ dataset, month }: MonthRequest): Promise<void> {
  await startChild(tidyUp, {
    workflowId: `tidy-up-${dataset}-${month}-${uuid4().slice(0, 8)}`,
    args: [{ dataset, month, retryForMs: RETRY_FOR_MS }],
    parentClosePolicy: 'REQUEST_CANCEL',
    cancellationType: 'ABANDON',
  });
}
