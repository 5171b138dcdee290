import { continueAsNew } from '@temporalio/workflow';
import { joinOutcomes, type Outcome } from '../model/workflow/outcome.ts';
import { LOAD_MONTHS_STAGE } from '../model/workflow/progress.ts';
import { backfillOutcome, emptySummary, withPage } from '../model/workflow/read-summary.ts';
import { DEFAULT_CONCURRENCY, upgradeRequest, type UpgradeRequest } from '../model/workflow/requests.ts';
import { mapLimited } from '../util/async.ts';
import { activities } from './activities.ts';
import { runDeliveryWorkflow } from './deliver.ts';
import { checkRequest, throwIfCancelled } from './failures.ts';
import { runMonthWorkflow } from './load-month.ts';
import { runJob } from './job.ts';

/**
 * Brings a dataset that an earlier release stored up to date: runs its migrations and, with `reread`, reads its outdated
 * months again and has them loaded. Started again, it does only what is left.
 */
export async function upgrade(request: UpgradeRequest): Promise<Outcome> {
  checkRequest(upgradeRequest, request);
  const { dataset, retryForMs, waitForMs, reread } = request;
  const scope = { dataset, retryForMs, waitForMs };
  // A run that only migrates fails the stage that waits for it.
  const whole = reread ? { kind: 'upgrade' as const, subject: dataset, again: { ...scope, reread } } : undefined;
  return runJob(request, { whole }, async (job): Promise<Outcome> => {
    for (const migration of await activities('find the migrations').findMigrations(scope)) {
      job.show({ subject: dataset, stage: `migrate ${migration}` });
      await activities(`migrate ${migration}`).runMigration({ ...scope, migration });
    }
    if (!reread) return { months: [] };

    job.show({ subject: dataset, stage: 'read again' });
    const { deliveries, more } = await activities('find the outdated files').findOutdated(request);
    const read = await mapLimited(deliveries, 1, async (delivery): Promise<Outcome> => {
      const { months } = await runDeliveryWorkflow({ ...scope, ...delivery, load: false, loadIfLate: true });
      // What a file has of other months stays held or superseded, as it was. That is no news.
      return { months: months.filter(({ state }) => state === 'failed') };
    });
    throwIfCancelled();
    const readSoFar = withPage(request.readSoFar ?? emptySummary(), read, deliveries.at(-1)?.delivery);
    if (more) return continueAsNew<typeof upgrade>({ ...request, readSoFar });

    job.show({ stage: LOAD_MONTHS_STAGE });
    const { unloaded } = await activities('find the months to load').findOutdated({ ...request, readSoFar });
    const loaded = await mapLimited(unloaded, DEFAULT_CONCURRENCY, (month) =>
      runMonthWorkflow({ ...scope, month, renewsEdges: true }),
    );
    return backfillOutcome(readSoFar, joinOutcomes(loaded), undefined);
  });
}
