export const SCHEDULE_NAMES = ['ingest', 'analyze'] as const;
export type ScheduleName = (typeof SCHEDULE_NAMES)[number];

/** Monthly, with a day between them for a month that needs an operator. */
export const DEFAULT_CRONS: Readonly<Record<ScheduleName, string>> = { ingest: '0 6 15 * *', analyze: '0 6 16 * *' };

/** What `prune` keeps unless it is told otherwise. A schedule deletes nothing unless it is told to. */
export const DEFAULT_RETENTION = '7d';

export type ScheduleRow = {
  schedule: ScheduleName;
  id: string;
  cron: string | null;
  timeZone: string;
  paused: boolean;
  nextRun: string | null;
  lastRun: string | null;
  /** How the latest runs ended, newest first, and the job and the error of the newest. */
  lastStates: string | null;
  lastJob: string | null;
  lastError: string | null;
  /** The command that installs it as it is. */
  command: string;
};

export const SCHEDULE_COLUMNS = [
  ...['schedule', 'id', 'cron', 'timeZone', 'paused', 'nextRun', 'lastRun'],
  ...['lastStates', 'lastJob', 'lastError', 'command'],
];

export function scheduleId(dataset: string, name: ScheduleName): string {
  return `flightgraph-${dataset}-${name}`;
}

/** Temporal adds the scheduled time to this, for the id of each run. */
export function scheduledJobPrefix(dataset: string, name: ScheduleName): string {
  return `scheduled-${name}-${dataset}`;
}
