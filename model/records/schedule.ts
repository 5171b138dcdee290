// All that makes a schedule. Temporal runs it, and the bucket has a copy for `restore`.
import * as z from 'zod';
import { shellWord } from '../../util/words.ts';
import { formatDuration } from '../calendar/time.ts';
import { DEFAULT_DATASET } from '../dataset.ts';
import { switchSchema, versionedSchema } from '../schema.ts';
import { analyzeLatestRequest, backfillRequest } from '../workflow/requests.ts';
import { wordsOf } from './reading-flags.ts';

const timing = versionedSchema.extend({
  /** Null if someone has set its times in the Temporal UI, and taken the text away. */
  cron: z.string().nullable(),
  timeZone: z.string(),
  paused: switchSchema,
});

export const scheduleSchema = z.discriminatedUnion('name', [
  timing.extend({ name: z.literal('ingest'), request: backfillRequest }),
  timing.extend({ name: z.literal('analyze'), request: analyzeLatestRequest }),
]);

export type Schedule = z.infer<typeof scheduleSchema>;

export function installCommand(schedule: Schedule): string {
  const { name, cron, timeZone, request } = schedule;
  const flag = (typed: string, value: string | boolean | null | undefined): string[] =>
    typeof value === 'string' ? [typed, value] : value ? [typed] : [];
  const own =
    schedule.name === 'analyze'
      ? flag('--periods', schedule.request.periods.join())
      : [
          ...flag('--download', schedule.request.download),
          ...flag('--source', schedule.request.source),
          ...flag('--match', schedule.request.match),
          ...flag('--append', schedule.request.append),
          ...flag('--routes-only', schedule.request.routesOnly),
          ...flag('--retain', schedule.request.retainMs !== undefined && formatDuration(schedule.request.retainMs)),
          ...wordsOf(schedule.request.read ?? {}),
        ];
  return [
    ...['flightgraph', 'schedule', 'install', name],
    ...flag(`--${name}-cron`, cron),
    ...flag('--time-zone', timeZone !== 'UTC' && timeZone),
    ...own,
    ...flag('--retry-for', request.retryForMs !== undefined && formatDuration(request.retryForMs)),
    ...flag('--dataset', request.dataset !== DEFAULT_DATASET && request.dataset),
  ]
    .map(shellWord)
    .join(' ');
}
