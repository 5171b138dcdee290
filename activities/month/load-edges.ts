import { log } from '@temporalio/activity';
import type { LoadRequest } from '../../model/exchange/requests.ts';
import { committedEdges, type Load } from '../../model/ledger/load.ts';
import { WRITERS } from '../../stores/graph/batches.ts';
import { writeBatch } from '../../stores/graph/edges.ts';
import { claimLoad } from '../../stores/graph/loads.ts';
import { missingBatches } from '../../stores/parquet/edge-batches.ts';
import { allEnded } from '../../util/all-ended.ts';
import type { ActivityContext } from '../context.ts';
import { withNodes } from './load-nodes.ts';

/**
 * The months that are summarised beside their load, by their edges. A smaller one takes less time than asking another
 * process does. A larger one would have both processes at their limits of memory at once.
 */
const SUMMARISED_AHEAD = { least: 100_000, most: 1_000_000 };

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
  await allEnded([...Array.from({ length: WRITERS }, write), summariseAhead(load, context)]);
  return written;
}

/** A load leaves the cores idle at times, as Neo4j commits one batch after the other. What fails here is done again by the month's run. */
async function summariseAhead(load: Load, { stores, version, analysisPool, signal }: ActivityContext): Promise<void> {
  if (load.edges < SUMMARISED_AHEAD.least || load.edges > SUMMARISED_AHEAD.most) return;
  await analysisPool
    .run({ job: 'summariseLoad', request: load, config: stores.config, version }, signal, () => undefined)
    .catch((error: unknown) => void log.warn(`${load.month} was not summarised ahead of its run`, { error }));
}
