// Reading a dataset's schedules from Temporal, and keeping their copies in the bucket.
import type { Client, ScheduleDescription } from '@temporalio/client';
import { type Schedule, scheduleSchema } from '../model/records/schedule.ts';
import { FORMAT_VERSION } from '../model/schema.ts';
import { SCHEDULE_NAMES, scheduleId, type ScheduleName } from '../model/workflow/schedule.ts';
import type { Bucket } from '../stores/bucket/bucket.ts';
import { findDocument, writeDocument } from '../stores/bucket/documents.ts';
import { keys } from '../stores/bucket/keys.ts';

export async function describeSchedule(
  client: Client,
  dataset: string,
  name: ScheduleName,
): Promise<ScheduleDescription | null> {
  try {
    return await client.schedule.getHandle(scheduleId(dataset, name)).describe();
  } catch (error) {
    if ((error as Error).name === 'ScheduleNotFoundError') return null;
    throw error;
  }
}

/** Temporal keeps a cron expression only as a calendar, so its text rides in the memo. */
export function scheduleIn({ action, spec, state }: ScheduleDescription, name: ScheduleName): Schedule {
  const cron = typeof action.memo?.cron === 'string' ? action.memo.cron : null;
  const timing = { cron, timeZone: spec.timezone ?? 'UTC', paused: state.paused };
  return { format: FORMAT_VERSION, name, ...timing, request: action.args?.[0] as unknown } as Schedule;
}

/** A copy whose schedule Temporal lacks stays, since it is what `restore` needs. */
export async function copySchedules(client: Client, bucket: Bucket, dataset: string): Promise<void> {
  for (const name of SCHEDULE_NAMES) {
    const description = await describeSchedule(client, dataset, name);
    if (description) await writeDocument(bucket, keys.schedule(dataset, name), scheduleIn(description, name));
  }
}

/** The schedules that only the bucket has. */
export async function lostSchedules(client: Client, bucket: Bucket, dataset: string): Promise<Schedule[]> {
  const lost: Schedule[] = [];
  for (const name of SCHEDULE_NAMES) {
    const copy = await findDocument(bucket, keys.schedule(dataset, name), scheduleSchema);
    if (copy && !(await describeSchedule(client, dataset, name))) lost.push(copy);
  }
  return lost;
}
