import { FlightgraphError } from '../../model/errors.ts';
import { KINDS, type KindName } from '../../model/kinds.ts';
import { entryOf } from '../../model/ledger/ledger.ts';
import { satisfies } from '../../model/ledger/load.ts';
import type { MonthRequest } from '../../model/exchange/requests.ts';
import { readMonthManifest } from '../../stores/bucket/clean.ts';
import { readLedger, updateLedger } from '../../stores/bucket/ledger.ts';
import { abandonLoads, listLoads, type LoadContents, openLoad, repointLoad } from '../../stores/graph/loads.ts';
import { unpublishLoad } from '../../stores/graph/publish.ts';
import { ensureSchema } from '../../stores/graph/schema.ts';
import type { Stores } from '../../stores/stores.ts';

/** Larger batches outlive Neo4j's young generation, and are slower for it. */
const BATCH_SIZE = 10_000;

export type MonthPlan =
  | { action: 'load'; load: string; kind: KindName; routesOnly: boolean; flights: number; rejected: number }
  | { action: 'keep'; flights: number; rejected: number }
  | { action: 'remove' };

/** Compares the ledger with the graph, and opens the load that the month needs, if any. */
export async function planMonth({ bucket, graph }: Stores, { dataset, month, redo }: MonthRequest): Promise<MonthPlan> {
  const ledger = await readLedger(bucket, dataset);
  const entry = ledger.months[month];
  if (entry?.removed) {
    await abandonLoads(graph, dataset, month);
    const loads = await listLoads(graph, dataset);
    for (const load of loads) if (load.month === month && load.state === 'published') await unpublishLoad(graph, load);
    if (entry.failure) await updateLedger(bucket, dataset, (latest) => void (entryOf(latest, month).failure = null));
    return { action: 'remove' };
  }
  if (!entry?.accepted || !ledger.kind) {
    throw new FlightgraphError(
      `The dataset "${dataset}" has no accepted delivery of ${month}. Ingest a file of that month.`,
    );
  }
  await ensureSchema(graph, KINDS[ledger.kind]);
  const published = (await listLoads(graph, dataset)).find(
    (load) => load.month === month && load.state === 'published',
  );
  const { reading, rejected, delivery } = entry.accepted;
  const isCurrent = published !== undefined && satisfies(published, entry);
  // A month that has its flights keeps them, and the ledger must say so for a rebuild.
  const routesOnly = isCurrent && !redo ? published.routesOnly : entry.routesOnly;
  if (entry.failure || routesOnly !== entry.routesOnly) {
    await updateLedger(bucket, dataset, (latest) => {
      const now = entryOf(latest, month);
      now.failure = null;
      if (now.accepted?.delivery === delivery && routesOnly !== entry.routesOnly) now.routesOnly = routesOnly;
    });
  }

  const { kind, content, flights, edges, parquet, quality } = await readMonthManifest(bucket, dataset, month, reading);
  const columns = quality.filter(({ missing, bad }) => missing + bad < flights).map(({ column }) => column);
  const source: LoadContents = {
    kind,
    reading,
    content,
    flights,
    edges,
    parquet: parquet.key,
    columns,
    routesOnly,
    batchSize: BATCH_SIZE,
  };
  if (isCurrent && !redo) {
    await abandonLoads(graph, dataset, month);
    if (published.reading !== reading || published.parquet !== parquet.key)
      await repointLoad(graph, published.id, source);
    return { action: 'keep', flights, rejected };
  }
  const { id } = await openLoad(graph, dataset, month, source);
  return { action: 'load', load: id, kind, routesOnly, flights, rejected };
}
