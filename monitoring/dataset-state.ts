import type { Client } from '@temporalio/client';
import { deliveryWorkflowId, monthWorkflowId } from '../model/exchange/workflow-ids.ts';
import { type DatasetState, isDue } from '../model/ledger/status.ts';
import { readLedger } from '../stores/bucket/ledger.ts';
import { listLoads } from '../stores/graph/loads.ts';
import type { Stores } from '../stores/stores.ts';
import { openWorkflows } from './workflow-runs.ts';

const ATTEMPTS = 3;

/** The ledger, the graph's loads and Temporal's open workflows. Without a graph, there are no loads. */
export async function readDatasetState(
  { bucket, graph }: Pick<Stores, 'bucket'> & Partial<Stores>,
  client: Client,
  dataset: string,
): Promise<DatasetState> {
  const readStores = (): Promise<[DatasetState['ledger'], DatasetState['loads']]> =>
    Promise.all([readLedger(bucket, dataset), graph ? listLoads(graph, dataset) : []]);
  let [ledger, loads] = await readStores();
  for (let attempt = 1; ; attempt++) {
    const unsettled = unsettledIds({ ledger, loads });
    const open = await openWorkflows(client, dataset, unsettled);
    if (attempt === ATTEMPTS || unsettled.every((id) => open.has(id))) return { ledger, loads, open };
    // A workflow that ended well between the two reads would look as if it had ended early.
    [ledger, loads] = await readStores();
    if (unsettledIds({ ledger, loads }).join() === unsettled.join()) return { ledger, loads, open };
  }
}

/** The workflows that would be open if their work were under way. */
function unsettledIds({ ledger, loads }: Omit<DatasetState, 'open'>): string[] {
  const months = Object.entries(ledger.months).filter(
    ([month, entry]) =>
      entry?.failure ??
      isDue(
        entry,
        loads.filter((load) => load.month === month),
      ),
  );
  return [
    ...months.map(([month]) => monthWorkflowId(ledger.dataset, month)),
    ...Object.keys(ledger.deliveries).map((id) => deliveryWorkflowId(ledger.dataset, id)),
  ];
}
