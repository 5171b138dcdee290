import { getClient } from '@temporalio/activity';
import { FlightgraphError } from '../model/errors.ts';
import { KINDS } from '../model/kinds.ts';
import type { Load } from '../model/ledger/load.ts';
import type { MonthRequest } from '../model/exchange/requests.ts';
import { combineRoutes } from '../model/network/routes.ts';
import { counted, formatCount } from '../util/words.ts';
import { monthWorkflowId } from '../model/exchange/workflow-ids.ts';
import { missingBatches } from '../stores/parquet/edge-batches.ts';
import { countEdges, MissingNodesError, writeBatch } from '../stores/graph/edges.ts';
import { abandonLoads, claimLoad, liveLoad } from '../stores/graph/loads.ts';
import { readNodes } from '../stores/graph/nodes.ts';
import { publishLoad } from '../stores/graph/publish.ts';
import { OPEN_SCANS } from '../stores/scans/kinds.ts';
import type { Stores } from '../stores/stores.ts';
import { describeOpen } from '../monitoring/workflow-runs.ts';
import { cleanUp } from './month/clean-up.ts';
import { loadNodes } from './month/load-nodes.ts';
import { type MonthPlan, planMonth } from './month/plan.ts';
import { stage, type StageContext } from './stage.ts';
import type { Turns } from './turns.ts';

/** One writer leaves Neo4j idle while the next batch is encoded. A third gains nothing. */
const WRITERS = 2;

type LoadRequest = MonthRequest & { load: string };

export interface MonthActivities {
  plan: (request: MonthRequest) => Promise<MonthPlan>;
  loadNodes: (request: LoadRequest) => Promise<void>;
  /** Writes the batches that have no marker, and says how many that was. */
  loadEdges: (request: LoadRequest) => Promise<number>;
  publish: (request: LoadRequest) => Promise<void>;
  /** Deletes the month's replaced and abandoned loads. With `abandon`, an unfinished load counts as abandoned. */
  cleanUp: (request: MonthRequest & { abandon?: boolean }) => Promise<void>;
  /** Does the same with `abandon`, unless another run of the month has begun. */
  clearOrphans: (request: MonthRequest) => Promise<void>;
}

export function monthActivities(stores: Stores, heavy: Turns): MonthActivities {
  const { graph, parquet, scratch } = stores;

  /** If another program has deleted nodes, they are put back, so that the next attempt succeeds. */
  const mending =
    (load: Load, signal: AbortSignal) =>
    async (error: unknown): Promise<never> => {
      if (error instanceof MissingNodesError) await loadNodes(stores, load, signal);
      throw error;
    };

  const loadEdges = async (id: string, folder: string, { signal, onProgress }: StageContext): Promise<number> => {
    const load = await claimLoad(graph, id);
    const batches = missingBatches(load, await parquet.path(load.parquet, signal), folder);
    let committed = load.batches.length;
    const report = (): void => onProgress(Math.min(committed * load.batchSize, load.edges), load.edges);
    report();
    // A writer that fails closes the generator, which ends the other one after its batch.
    const write = async (): Promise<void> => {
      for await (const batch of batches) {
        signal.throwIfAborted();
        await writeBatch(graph, load, batch).catch(mending(load, signal));
        committed++;
        report();
      }
    };
    for (const result of await Promise.allSettled(Array.from({ length: WRITERS }, write))) {
      if (result.status === 'rejected') throw result.reason;
    }
    return committed - load.batches.length;
  };

  return {
    plan: stage((request) => planMonth(stores, request)),

    loadNodes: stage(async ({ load }, { signal }) => loadNodes(stores, await liveLoad(graph, load), signal)),

    loadEdges: stage(({ load }, context) =>
      heavy.take(context.signal, () => scratch.use((folder) => loadEdges(load, folder, context))),
    ),

    publish: stage(async ({ load: id, dataset, month }, { signal }) => {
      const load = await liveLoad(graph, id);
      if (load.state === 'published') return;
      const kind = KINDS[load.kind];
      const [edges, places, path] = await Promise.all([
        countEdges(graph, load),
        readNodes(graph, dataset, kind),
        parquet.path(load.parquet, signal),
      ]);
      const expected = load.routesOnly ? 0 : load.edges;
      if (edges !== expected) {
        // A load that was abandoned meanwhile is losing its edges, and that is no fault.
        await liveLoad(graph, id);
        await abandonLoads(graph, dataset, month);
        throw new FlightgraphError(
          `Neo4j has ${counted(edges, kind.edge)} of load ${id} where the file has ${formatCount(expected)}, so it was not published. Check that no other program writes to the graph; a retry loads the month afresh.`,
        );
      }
      const routes = await scratch.use(async (spillFolder) => {
        const scans = await OPEN_SCANS[load.kind]({ files: [{ month, path }], places, carrier: null, spillFolder });
        return scans.routes().finally(() => scans.close());
      });
      await publishLoad(graph, load, combineRoutes(routes, places, load.kind)).catch(mending(load, signal));
    }),

    cleanUp: stage((request, context) => cleanUp(graph, request, context)),

    clearOrphans: stage(async (request, context) => {
      const isTakenUp = await describeOpen(getClient(), monthWorkflowId(request.dataset, request.month));
      if (!isTakenUp) await cleanUp(graph, { ...request, abandon: true }, context);
    }),
  };
}
