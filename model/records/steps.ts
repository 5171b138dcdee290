// The user's own steps in a dataset's pipeline. They are kept in the bucket, so a rebuild or a restore has them too.
import * as z from 'zod';
import { FORMAT_VERSION, versionedSchema } from '../schema.ts';
import { LOAD_EVENTS } from '../workflow/choices.ts';

const checkSchema = z.object({ name: z.string(), text: z.string() });

const questionSchema = checkSchema.extend({
  /** The SQL types of its columns when it was tried. */
  types: z.record(z.string(), z.string()),
});

const hookSchema = z.object({
  /** What the webhook is told of, beside what needs an operator. */
  events: z.array(z.enum(LOAD_EVENTS)),
  workflow: z.object({ type: z.string(), taskQueue: z.string() }).nullable(),
});

export const stepsSchema = versionedSchema.extend({
  questions: z.array(questionSchema),
  checks: z.array(checkSchema),
  hook: hookSchema,
  /** The further columns that single edges carry in the graph. */
  properties: z.array(z.string()).optional(),
});

/** A statement that is an analysis. */
export type Question = z.infer<typeof questionSchema>;

/** A statement whose rows are faults in a month. */
export type Check = z.infer<typeof checkSchema>;

export type Hook = z.infer<typeof hookSchema>;
export type Steps = z.infer<typeof stepsSchema>;

export function noSteps(): Steps {
  return { format: FORMAT_VERSION, questions: [], checks: [], hook: { events: [], workflow: null } };
}
