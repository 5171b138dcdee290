import type { LoadRequest } from '../../model/exchange/requests.ts';
import { committedEdges } from '../../model/ledger/load.ts';
import { writeBatch } from '../../stores/graph/edges.ts';
import { claimLoad } from '../../stores/graph/loads.ts';
import { missingBatches } from '../../stores/parquet/edge-batches.ts';
import type { ActivityContext } from '../context.ts';
import { withNodes } from './load-nodes.ts';

/** One writer leaves Neo4j idle while the next batch is encoded. A third gains nothing. */
const WRITERS = 2;

/** Writes the batches that have no marker, and says how many that was. */
export function loadEdges({ load }: LoadRequest, context: ActivityContext): Promise<number> {
  const { stores, limitHeavyWork } = context;
  return limitHeavyWork(() => stores.scratch.use((spillFolder) => writeMissingBatches(load, spillFolder, context)));
}

async function writeMissingBatches(id: string, spillFolder: string, context: ActivityContext): Promise<number> {
  const { stores, signal, onProgress } = context;
  const load = await claimLoad(stores.graph, id);
  const batches = missingBatches(load, await stores.parquet.path(load.parquet, signal), spillFolder);
  let written = 0;
  const report = (): void => onProgress(committedEdges(load, written), load.edges);
  report();
  // A writer that fails closes the generator, which ends the other one after its batch.
  const write = async (): Promise<void> => {
    for await (const batch of batches) {
      signal.throwIfAborted();
      await withNodes(load, context, () => writeBatch(stores.graph, load, batch));
      written++;
      report();
    }
  };
  for (const result of await Promise.allSettled(Array.from({ length: WRITERS }, write))) {
    if (result.status === 'rejected') throw result.reason;
  }
  return written;
}
