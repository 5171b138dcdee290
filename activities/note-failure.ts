import type { Scope } from '../model/exchange/requests.ts';
import { enterFailure, type Failure, type FailureSubject } from '../model/ledger/ledger.ts';
import { updateLedger } from '../stores/bucket/ledger.ts';
import type { ActivityContext } from './context.ts';

/** Notes a failure in the ledger, where it outlives Temporal's memory of the workflow. Null takes the note away. */
export function noteFailure(
  { dataset, subject, failure }: Scope & { subject: FailureSubject; failure: Failure | null },
  { stores }: ActivityContext,
): Promise<void> {
  return updateLedger(stores.bucket, dataset, (ledger) => enterFailure(ledger, subject, failure));
}
