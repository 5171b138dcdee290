import { ApplicationFailure, CancellationScope, CancelledFailure, rootCause, workflowInfo } from '@temporalio/workflow';
import * as z from 'zod';
import { problemWith } from '../model/schema.ts';
import { FAILURE_TYPES } from '../model/workflow/names.ts';
import { isFailure, type Outcome } from '../model/workflow/outcome.ts';
import { listSome } from '../util/words.ts';

/** What a stage threw, from inside the failure of its activity or child. */
export function thrownBy(error: unknown): ApplicationFailure | undefined {
  for (let cause = error; cause instanceof Error; cause = cause.cause) {
    if (cause instanceof ApplicationFailure) return cause;
  }
  return undefined;
}

export function causeOf(error: unknown): string {
  return rootCause(error) ?? String(error);
}

/** Ends a workflow with its outcome. It ends as failed if a month did, or as cancelled, so that the UI's list shows it. */
export function conclude(outcome: Outcome): Outcome {
  throwIfCancelled();
  const failed = outcome.months.filter((row) => row.state === 'failed' && isFailure(row));
  if (failed.length === 0) return outcome;
  const subjects = listSome(failed.map(({ month }) => month ?? 'a delivery'));
  throw ApplicationFailure.nonRetryable(
    `Failed: ${subjects}. ${failed[0]?.error ?? ''}`,
    FAILURE_TYPES.someFailed,
    outcome,
  );
}

export function throwIfCancelled(): void {
  if (CancellationScope.current().consideredCancelled) throw new CancelledFailure('The job was cancelled.');
}

/** Fails a workflow that was started with a wrong argument. Any other error would keep it running, and stuck. */
export function checkRequest(schema: z.ZodType, request: unknown): void {
  const problem = problemWith(schema, request);
  if (problem === null) return;
  const message = `The input of ${workflowInfo().workflowType} cannot be used: ${problem}. Start it again with that mended.`;
  throw ApplicationFailure.nonRetryable(message, FAILURE_TYPES.badRequest);
}
