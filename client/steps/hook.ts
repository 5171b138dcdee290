// Who hears of each load.
import * as z from 'zod';
import { UsageError } from '../../model/errors.ts';
import type { Hook } from '../../model/records/steps.ts';
import { LOAD_EVENTS } from '../../model/workflow/choices.ts';
import { checkOptions } from '../options.ts';
import type { Session } from '../session.ts';
import { changeSteps, openBucket, stepsOf } from './stored.ts';

export const hookOptions = z.object({
  /** What the webhook is also told of. */
  events: z
    .union([z.string(), z.array(z.string()).readonly()])
    .transform((given) =>
      [given]
        .flat()
        .flatMap((list) => list.split(',').map((event) => event.trim()))
        .filter(Boolean),
    )
    .pipe(z.array(z.enum(LOAD_EVENTS, `must be some of ${LOAD_EVENTS.join(', ')}.`)))
    .optional(),
  /** The type of a Temporal workflow of your own, and the task queue that its workers poll. */
  workflow: z.string().min(1).optional(),
  taskQueue: z.string().min(1).optional(),
});

export type HookRow = { events: string | null; workflow: string | null; taskQueue: string | null };

const hookRow = ({ events, workflow }: Hook): HookRow[] => [
  { events: events.join() || null, workflow: workflow?.type ?? null, taskQueue: workflow?.taskQueue ?? null },
];

/** Changes the parts of the hook that are given. */
export async function setHook(session: Session, options: z.input<typeof hookOptions>): Promise<HookRow[]> {
  const { events, workflow: type, taskQueue } = checkOptions(hookOptions, options);
  if ((type === undefined) !== (taskQueue === undefined) || (type ?? events) === undefined)
    throw new UsageError('Give --events, or --workflow with --task-queue, or all three.');
  if (taskQueue === session.settings.taskQueue)
    throw new UsageError(
      `"${taskQueue}" is the task queue of flightgraph's own workers, which do not have your workflow. Name that of yours.`,
    );
  await openBucket(session);
  const changes = {
    ...(events && { events: [...new Set(events)] }),
    ...(type && taskQueue && { workflow: { type, taskQueue } }),
  };
  return hookRow(await changeSteps(session, (steps) => (steps.hook = { ...steps.hook, ...changes })));
}

export async function showHook(session: Session): Promise<HookRow[]> {
  return hookRow((await stepsOf(session)).hook);
}

export async function removeHook(session: Session): Promise<HookRow[]> {
  return hookRow(await changeSteps(session, (steps) => (steps.hook = { events: [], workflow: null })));
}
