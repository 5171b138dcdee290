import { FlightgraphError, messageOf } from '../../model/errors.ts';
import { type DatasetRow, rowOfLedger, rowOfLoads } from '../../model/ledger/dataset-row.ts';
import { datasetsInBucket } from '../../stores/bucket/datasets.ts';
import { readLedger } from '../../stores/bucket/ledger.ts';
import { datasetsInGraph } from '../../stores/graph/datasets.ts';
import { listLoads } from '../../stores/graph/loads.ts';
import { mapLimited } from '../../util/map-limited.ts';
import type { Session } from './session.ts';

/** The bucket's datasets, and those that only the graph has, by name. */
export async function listDatasets(session: Session): Promise<DatasetRow[]> {
  const { say } = session.listener;
  const { bucket, graph } = await session.stores();
  const inBucket = await datasetsInBucket(bucket);
  const inGraph = await datasetsInGraph(graph).catch((error: unknown): string[] => {
    say(`${messageOf(error)} Until then, only the bucket's datasets are listed.`);
    return [];
  });
  return mapLimited([...new Set([...inBucket, ...inGraph])].sort(), 8, async (dataset) => {
    try {
      const ledger = inBucket.includes(dataset) ? await readLedger(bucket, dataset) : undefined;
      if (ledger?.kind) return rowOfLedger(dataset, ledger);
      return rowOfLoads(dataset, inGraph.includes(dataset) ? await listLoads(graph, dataset) : []);
    } catch (error) {
      // One damaged dataset must not hide the others.
      if (!(error instanceof FlightgraphError)) throw error;
      say(error.message);
      return rowOfLoads(dataset, []);
    }
  });
}
