import { entryOf, type Failure } from '../model/ledger/ledger.ts';
import type { Month } from '../model/calendar/month.ts';
import type { Scope } from '../model/exchange/requests.ts';
import { updateLedger } from '../stores/bucket/ledger.ts';
import type { Stores } from '../stores/stores.ts';
import { stage } from './stage.ts';

export type FailureSubject = { month: Month } | { delivery: string };

export interface FailureActivities {
  /** Notes a failure in the ledger, where it outlives Temporal's memory of the run. Null takes the note away. */
  noteFailure: (request: Scope & { subject: FailureSubject; failure: Failure | null }) => Promise<void>;
}

export function failureActivities({ bucket }: Stores): FailureActivities {
  return {
    noteFailure: stage(({ dataset, subject, failure }) =>
      updateLedger(bucket, dataset, (ledger) => {
        if ('month' in subject) {
          if (subject.month in ledger.months) entryOf(ledger, subject.month).failure = failure;
          return;
        }
        const open = ledger.deliveries[subject.delivery];
        if (open) open.failure = failure;
      }),
    ),
  };
}
