export const SCHEDULE_NAMES = ['ingest', 'analyze'] as const;
export type ScheduleName = (typeof SCHEDULE_NAMES)[number];

/** Monthly, with a day between them for a month that needs an operator. */
export const DEFAULT_CRONS: Readonly<Record<ScheduleName, string>> = { ingest: '0 6 15 * *', analyze: '0 6 16 * *' };

export type ScheduleRow = {
  schedule: ScheduleName;
  id: string;
  cron: string | null;
  timeZone: string;
  paused: boolean;
  nextRun: string | null;
  lastRun: string | null;
};

export const SCHEDULE_COLUMNS = ['schedule', 'id', 'cron', 'timeZone', 'paused', 'nextRun', 'lastRun'];

export function scheduleId(dataset: string, name: ScheduleName): string {
  return `flightgraph-${dataset}-${name}`;
}
