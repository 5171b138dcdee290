import { ApplicationFailure, workflowInfo } from '@temporalio/workflow';
import * as z from 'zod';
import { FAILURE_TYPES } from '../model/exchange/failure-types.ts';
import { problemWith } from '../model/schema.ts';

/** Fails a workflow that was started with a wrong argument. Any other error would keep it running, and stuck. */
export function checkRequest(schema: z.ZodType, request: unknown): void {
  const problem = problemWith(schema, request);
  if (problem === null) return;
  const message = `The input of ${workflowInfo().workflowType} cannot be used: ${problem}. Start it again with that mended.`;
  throw ApplicationFailure.nonRetryable(message, FAILURE_TYPES.badRequest);
}
