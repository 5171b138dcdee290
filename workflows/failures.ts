import { ApplicationFailure, rootCause } from '@temporalio/workflow';
import { FAILURE_TYPES } from '../model/exchange/failure-types.ts';
import { isFailure, type Outcome } from '../model/exchange/outcome.ts';
import { listSome } from '../util/words.ts';

/** What a stage threw, from inside the failure of its activity or child. Its one detail is how far it had come. */
export function thrownBy(error: unknown): ApplicationFailure | undefined {
  for (let cause = error; cause instanceof Error; cause = cause.cause) {
    if (cause instanceof ApplicationFailure) return cause;
  }
  return undefined;
}

export function causeOf(error: unknown): string {
  return rootCause(error) ?? String(error);
}

/** Ends a workflow with its outcome, and as failed if a month did, so that the UI's list shows it. */
export function conclude(outcome: Outcome): Outcome {
  const failed = outcome.months.filter((row) => row.state === 'failed' && isFailure(row));
  if (failed.length === 0) return outcome;
  const subjects = listSome(failed.map(({ month }) => month ?? 'a delivery'));
  throw ApplicationFailure.nonRetryable(
    `Failed: ${subjects}. ${failed[0]?.error ?? ''}`,
    FAILURE_TYPES.someFailed,
    outcome,
  );
}
