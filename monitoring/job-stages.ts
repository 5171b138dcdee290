// A job's stages, read from the histories of its workflow and of those that it has followed or started.
import type { Client, WorkflowHandle } from '@temporalio/client';
import type { StageRow } from '../model/workflow/jobs.ts';
import { deliveryWorkflowId, monthWorkflowId } from '../model/workflow/names.ts';
import { mapLimited } from '../util/async.ts';
import { secondsBetween } from './jobs.ts';
import { decoded, describeRun, memoOf } from './workflow-runs.ts';

type Event = NonNullable<Awaited<ReturnType<WorkflowHandle['fetchHistory']>>['events']>[number];
type Input = { dataset: string; month?: string; delivery: string; workflowId: string };

/** These activities stand for the stages of another workflow. */
const FOLLOWED: Partial<Record<string, (input: Input) => string>> = {
  followMonth: ({ dataset, month = '' }) => monthWorkflowId(dataset, month),
  followDelivery: ({ dataset, delivery }) => deliveryWorkflowId(dataset, delivery),
  followJob: ({ workflowId }) => workflowId,
};

const timeOf = ({ eventTime }: Event): number => Number(eventTime?.seconds) * 1000 + (eventTime?.nanos ?? 0) / 1e6;

/** Empty for a run that Temporal has forgotten. */
export async function stagesOf(client: Client, workflowId: string, runId?: string): Promise<StageRow[]> {
  const description = await describeRun(client, workflowId, runId);
  if (!description) return [];
  const events = (await client.workflow.getHandle(workflowId, description.runId).fetchHistory()).events ?? [];
  const sequels = sequelsOf(events);
  const { subject = null, dataset } = memoOf(description);
  const rows = await mapLimited(events, 8, async (event): Promise<StageRow[]> => {
    const child = event.childWorkflowExecutionStartedEventAttributes;
    if (child?.workflowType?.name === 'analyze')
      return stagesOf(client, child.workflowExecution?.workflowId ?? '', child.workflowExecution?.runId ?? undefined);
    const scheduled = event.activityTaskScheduledEventAttributes;
    if (!scheduled) return [];
    const { started, ended, state } = sequels.get(Number(event.eventId)) ?? {};
    const input = decoded(scheduled.input?.payloads?.[0]) as Input;
    const name = scheduled.activityType?.name ?? '';
    const pending = description.raw.pendingActivities?.find(({ activityId }) => activityId === scheduled.activityId);
    const followed = FOLLOWED[name]?.(input);
    if (followed !== undefined) {
      const result = decoded(ended?.activityTaskCompletedEventAttributes?.result?.payloads?.[0]) as
        { runId?: string } | undefined;
      return (result ?? pending?.lastStartedTime) ? stagesOf(client, followed, result?.runId) : [];
    }
    const failure = (ended?.activityTaskFailedEventAttributes ?? ended?.activityTaskTimedOutEventAttributes)?.failure;
    const row: StageRow = {
      // A job's own subject changes from stage to stage, and its memo has only the last.
      subject: input.month ?? (['deliver', 'analyze'].includes(description.type) ? subject : (dataset ?? null)),
      stage: (decoded(event.userMetadata?.summary) as string | undefined) ?? name,
      state: state ?? (description.closeTime ? 'cancelled' : 'running'),
      startedAt: new Date(timeOf(event)).toISOString(),
      seconds: secondsBetween(timeOf(event), ended ? timeOf(ended) : description.closeTime?.getTime()),
      attempts: started?.activityTaskStartedEventAttributes?.attempt ?? pending?.attempt ?? 1,
      workflowId,
      error: (failure ?? pending?.lastFailure)?.message ?? null,
    };
    return [row];
  });
  return rows.flat();
}

interface Sequel {
  started?: Event;
  ended?: Event;
  state?: StageRow['state'];
}

/** What became of each activity, by the id of the event that scheduled it. */
function sequelsOf(events: readonly Event[]): Map<number, Sequel> {
  const sequels = new Map<number, Sequel>();
  for (const event of events) {
    const kinds: [{ scheduledEventId?: unknown } | null | undefined, Sequel][] = [
      [event.activityTaskStartedEventAttributes, { started: event }],
      [event.activityTaskCompletedEventAttributes, { ended: event, state: 'done' }],
      [
        event.activityTaskFailedEventAttributes ?? event.activityTaskTimedOutEventAttributes,
        { ended: event, state: 'failed' },
      ],
      [event.activityTaskCancelRequestedEventAttributes, { ended: event, state: 'cancelled' }],
    ];
    for (const [attributes, news] of kinds) {
      const id = Number(attributes?.scheduledEventId);
      if (attributes) sequels.set(id, { ...sequels.get(id), ...news });
    }
  }
  return sequels;
}
