import type { BackfillRequest } from '../../model/exchange/requests.ts';
import { acceptedDeliveries, unreadDeliveries } from '../../model/ledger/backfill-plan.ts';
import { findNewObjects, recordDeliveries } from '../../stores/bucket/deliveries.ts';
import { readLedger } from '../../stores/bucket/ledger.ts';
import type { ActivityContext } from '../context.ts';

/** Keeps one workflow's history far below Temporal's limit. The next backfill takes the rest. */
const MOST_NEW_OBJECTS = 2000;

/** Records the new objects in raw/ as deliveries, and gives those that are to be read, oldest first. */
export async function findDeliveries(
  { dataset, period, only, read }: BackfillRequest,
  { stores: { bucket } }: ActivityContext,
): Promise<{ unread: string[]; again: string[] }> {
  await recordDeliveries(bucket, dataset, (await findNewObjects(bucket, dataset, read)).slice(0, MOST_NEW_OBJECTS));
  const ledger = await readLedger(bucket, dataset);
  return { unread: unreadDeliveries(ledger, only), again: only === 'all' ? acceptedDeliveries(ledger, period) : [] };
}
