import { activityInfo, getClient } from '@temporalio/activity';
import { LRUCache } from 'lru-cache';
import { describerOf } from '../formats/apply-lists.ts';
import type { Month } from '../model/calendar/month.ts';
import { ServiceError } from '../model/errors.ts';
import { dueMigrations, type Migration } from '../model/upgrade.ts';
import { upgradeWorkflowId } from '../model/workflow/names.ts';
import { DEFAULT_PAGE_SIZE, type Scope, type UpgradeRequest } from '../model/workflow/requests.ts';
import { followWorkflow } from '../monitoring/follow-workflow.ts';
import { renderArchiveIndex } from '../report/archive-index.ts';
import { readLedger } from '../stores/bucket/ledger.ts';
import { readImportedReference } from '../stores/bucket/reference.ts';
import { migrate } from '../stores/migrations.ts';
import { findRereadings, type Rereadings } from '../stores/rereadings.ts';
import type { ActivityContext } from './context.ts';
import { copySchedules } from '../monitoring/schedules.ts';

export async function findMigrations({ dataset }: Scope, { stores }: ActivityContext): Promise<Migration[]> {
  return dueMigrations(await readLedger(stores.bucket, dataset));
}

export function runMigration(
  { dataset, migration }: Scope & { migration: Migration },
  { stores, onProgress }: ActivityContext,
): Promise<void> {
  return migrate(migration, {
    ...stores,
    dataset,
    onProgress,
    renderIndex: renderArchiveIndex,
    async describe(kind, places) {
      const describe = await describerOf(kind, (await readImportedReference(stores.bucket, dataset)).table, places);
      return places.map((place) => ({ ...place, timeZone: describe(place.code).timeZone }));
    },
    copySchedules: () => copySchedules(getClient(), stores.bucket, dataset),
  });
}

/** The next page of the deliveries to read again. One that failed on an earlier page is not tried twice. */
export async function findOutdated(
  { dataset, readSoFar }: UpgradeRequest,
  { stores, onProgress }: ActivityContext,
): Promise<{ deliveries: Rereadings['deliveries']; more: boolean; unloaded: Month[] }> {
  const { deliveries, unloaded } = await findRereadings(stores, dataset, () => onProgress(0, 0));
  const left = deliveries.filter(({ delivery }) => delivery > (readSoFar?.last ?? ''));
  return { deliveries: left.slice(0, DEFAULT_PAGE_SIZE), more: left.length > DEFAULT_PAGE_SIZE, unloaded };
}

/** The runs of workflows whose dataset this worker has found up to date. A later run looks again, as a backup may be back. */
const checkedRuns = new LRUCache<string, true>({ max: 1000 });

/**
 * Has the dataset's migrations run before a stage's work, so that no stage needs to know an earlier release's records.
 * It is done here and not in the workflows, because one that an earlier release started can be at any stage.
 */
export function afterMigrations<Input extends Scope>(
  work: (input: Input, context: ActivityContext) => Promise<unknown>,
): typeof work {
  return async (input, context) => {
    const { workflowExecution: { runId = '' } = {}, taskQueue } = activityInfo();
    if (!checkedRuns.has(runId) && (await findMigrations(input, context)).length > 0) {
      const { dataset, retryForMs } = input;
      const [client, workflowId] = [getClient(), upgradeWorkflowId(dataset)];
      const args: [UpgradeRequest] = [{ dataset, retryForMs }];
      await client.workflow.start('upgrade', { workflowId, taskQueue, args, workflowIdConflictPolicy: 'USE_EXISTING' });
      const followed = await followWorkflow(client, workflowId, {
        onProgress: () => context.onProgress(0, 0),
        signal: context.signal,
      });
      if (followed.ending !== 'done') {
        throw new ServiceError(`The dataset could not be upgraded. ${followed.failure.error}`, { retryForMs: 0 });
      }
    }
    checkedRuns.set(runId, true);
    return work(input, context);
  };
}
