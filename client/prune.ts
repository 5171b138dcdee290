import * as z from 'zod';
import { parseDuration } from '../model/calendar/time.ts';
import { DEFAULT_RETENTION } from '../model/workflow/schedule.ts';
import { workUnderWay } from '../monitoring/dataset-workflows.ts';
import { previewPrune, prune, type PruneRow } from '../stores/prune.ts';
import type { Session } from './session.ts';

export const pruneOptions = z.object({
  /** How long a file or a run stays after it was superseded, such as `30d`. */
  retain: z.string().optional(),
  dryRun: z.boolean().optional(),
});

export type PruneOptions = z.infer<typeof pruneOptions>;

/** Deletes what has been superseded, and says what that was. */
export async function pruneDataset(
  session: Session,
  { retain = DEFAULT_RETENTION, dryRun }: PruneOptions,
): Promise<PruneRow[]> {
  const { dataset, listener } = session;
  const retainMs = parseDuration(retain);
  const stores = await session.stores();
  const onProgress = (done: number, total: number): void =>
    listener.onProgress([{ subject: dataset, stage: 'prune', done, total }]);
  try {
    if (dryRun) return await previewPrune(stores, { dataset, retainMs, onProgress });
    const [client, { renderArchiveIndex: renderIndex }] = [
      await session.temporal(),
      await import('../report/archive-index.ts'),
    ];
    return await prune(stores, { dataset, retainMs, onProgress, renderIndex }, () =>
      workUnderWay(stores, client, dataset),
    );
  } finally {
    listener.onProgress([]);
  }
}
