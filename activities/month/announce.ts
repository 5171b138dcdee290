import { getClient } from '@temporalio/activity';
import { entryOf } from '../../model/ledger/entries.ts';
import { fullDigestOf } from '../../model/records/clean-files.ts';
import { type MonthChange, monthChangeAlert } from '../../model/workflow/alerts.ts';
import type { MonthRequest } from '../../model/workflow/requests.ts';
import { keys } from '../../stores/bucket/keys.ts';
import { readLedger, updateLedger } from '../../stores/bucket/ledger.ts';
import { readSteps } from '../../stores/bucket/steps.ts';
import { sha256Of } from '../../stores/disk/hashing.ts';
import { publishedLoads } from '../../stores/graph/loads.ts';
import { startNotify, startOnce } from '../alerts.ts';
import type { ActivityContext } from '../context.ts';

/**
 * Tells the dataset's hook if the month publishes other rows than it was last told of. The ledger is changed last, and the
 * workflows' ids follow from it. So an attempt that is killed at any point is made good by the next, and tells nobody twice.
 */
export async function announce(
  { dataset, month }: MonthRequest,
  { stores, webhookUrl }: ActivityContext,
): Promise<void> {
  const { bucket, graph } = stores;
  const [ledger, [load], { hook }] = await Promise.all([
    readLedger(bucket, dataset),
    publishedLoads(graph, dataset, month),
    readSteps(bucket, dataset),
  ]);
  const { told, accepted, removed } = entryOf(ledger, month);
  const digest = load ? fullDigestOf(load) : null;
  if (!told || told.digest === digest) return;

  const change: MonthChange = {
    ...{ event: load ? 'loaded' : 'removed', dataset, month, bucket: stores.config.s3.bucket },
    totals: load ? { flights: load.flights, routes: load.routes, rejected: accepted?.rejected ?? 0 } : null,
    keys: load ? { published: keys.published(dataset, month) } : null,
  };
  // A dataset that is dropped and made again counts from the start, but has other deliveries.
  const key = JSON.stringify([month, told.changes, digest, removed ?? accepted?.delivery]);
  if (hook.workflow) {
    const { type, taskQueue } = hook.workflow;
    const workflowId = `hook-${dataset}-${month}-${sha256Of(key).slice(0, 12)}`;
    await startOnce(
      getClient().workflow.start(type, {
        workflowId,
        taskQueue,
        args: [change],
        workflowIdReusePolicy: 'REJECT_DUPLICATE',
      }),
    );
  }
  if (webhookUrl && hook.events.includes(change.event)) await startNotify(monthChangeAlert(change, key));
  await updateLedger(bucket, dataset, (latest) => {
    entryOf(latest, month).told = { digest, changes: told.changes + 1 };
  });
}
