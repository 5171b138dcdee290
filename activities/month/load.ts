import { log } from '@temporalio/activity';
import { describerOf, joinLists } from '../../formats/apply-lists.ts';
import { FlightgraphError } from '../../model/errors.ts';
import { KINDS } from '../../model/kinds.ts';
import { committedEdges, type Load } from '../../model/ledger/load.ts';
import type { Route } from '../../model/network/network.ts';
import type { EdgeScans } from '../../model/query/scans.ts';
import { completeRoutes } from '../../model/network/routes.ts';
import { holdsTotals } from '../../model/records/clean-files.ts';
import type { LoadRequest, MonthRequest } from '../../model/workflow/requests.ts';
import { readMonthManifest } from '../../stores/bucket/clean.ts';
import { readImportedReference } from '../../stores/bucket/reference.ts';
import { connect } from '../../stores/graph/connections.ts';
import { countEdges, MissingNodesError, writeBatch, WRITERS } from '../../stores/graph/edges.ts';
import { abandonLoads, claimLoad, listLoads, liveLoad, publishedLoads } from '../../stores/graph/loads.ts';
import { readNodes, writeNodes } from '../../stores/graph/nodes.ts';
import { publishLoad } from '../../stores/graph/routes.ts';
import { missingBatches } from '../../stores/parquet/edge-batches.ts';
import { nodeCodes } from '../../stores/parquet/place-codes.ts';
import { foreignFileProblem, publishMonth } from '../../stores/published-files.ts';
import { scanOnce } from '../../stores/scans/kinds.ts';
import { allEnded } from '../../util/async.ts';
import { counted, formatCount } from '../../util/words.ts';
import type { ActivityContext } from '../context.ts';

/** Writes the nodes that a load's edges join. */
export async function loadNodes({ load }: LoadRequest, context: ActivityContext): Promise<void> {
  await writeNodesOf(await liveLoad(context.stores.graph, load), context);
}

/** Runs a write that needs the load's nodes. If another program has deleted some, they are put back for the next attempt. */
async function withNodes(load: Load, context: ActivityContext, write: () => Promise<void>): Promise<void> {
  try {
    await write();
  } catch (error) {
    if (error instanceof MissingNodesError) await writeNodesOf(load, context);
    throw error;
  }
}

/** Where months describe a place differently, the latest month wins. */
async function writeNodesOf(load: Load, { stores, signal }: ActivityContext): Promise<void> {
  const { bucket, graph, parquet, scratch } = stores;
  const { dataset, month, kind } = load;
  const [codes, { table }, manifest, known, loads] = await Promise.all([
    parquet
      .path(load.parquet, signal)
      .then((path) => scratch.use((spillFolder) => nodeCodes({ kind: KINDS[kind], path, spillFolder }))),
    readImportedReference(bucket, dataset),
    readMonthManifest(bucket, dataset, month, load.reading),
    readNodes(graph, dataset, KINDS[kind]),
    listLoads(graph, dataset),
  ]);
  const { places, matches } = await joinLists(kind, table, [{ month, places: manifest.places }]);
  for (const { verdict, message } of matches) log[verdict === 'joined' ? 'info' : 'warn'](message, { dataset });
  const isLatest = !loads.some((other) => other.month > month);
  const describe = await describerOf(kind, table, isLatest ? [...known, ...places] : [...places, ...known]);
  await writeNodes(graph, dataset, KINDS[kind], codes.map(describe));
}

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
  const [path, places] = await Promise.all([
    stores.parquet.path(load.parquet, signal),
    readNodes(stores.graph, load.dataset, KINDS[load.kind]),
  ]);
  const batches = missingBatches(load, { path, spillFolder, places });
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

/** Neo4j commits one batch after the other, and a Parquet file is written by one thread, so a core is idle at times. What fails here is done again by the month's run. */
async function summariseAhead(load: Load, context: ActivityContext): Promise<void> {
  if (load.edges < SUMMARISED_AHEAD.least || load.edges > SUMMARISED_AHEAD.most) return;
  await context.analysisPool
    .run('summariseLoad', load, { ...context, onProgress: () => undefined })
    .catch((error: unknown) => void log.warn(`${load.month} was not summarised ahead of its run`, { error }));
}

/** Brings the CONNECTS in line with the published loads. */
export function connectPlaces(
  { dataset }: MonthRequest,
  { stores, onProgress, signal }: ActivityContext,
): Promise<void> {
  return connect(stores.graph, dataset, onProgress, signal);
}

/** Brings the month's file in published/ in line with the graph, and gives what the user should be told. */
export async function publishParquet(request: MonthRequest, context: ActivityContext): Promise<string | null> {
  const { stores, signal, limitHeavyWork } = context;
  const routesOnly = (await publishedLoads(stores.graph, request.dataset, request.month)).filter(
    (load) => load.routesOnly && !holdsTotals(load),
  );
  const isDone = await limitHeavyWork(async () => {
    const publishing = publishMonth(stores, request, signal);
    await allEnded([publishing, ...routesOnly.map((load) => summariseAhead(load, context))]);
    return publishing;
  });
  return isDone ? null : foreignFileProblem(stores.bucket, request.dataset, request.month);
}

/** Checks that Neo4j has every edge of the load, and then makes the load and its ROUTEs the month's. */
export async function publish({ load: id, dataset, month }: LoadRequest, context: ActivityContext): Promise<void> {
  const { graph, parquet, summaries, scratch } = context.stores;
  const load = await liveLoad(graph, id);
  if (load.state === 'published') return;
  const kind = KINDS[load.kind];
  const [edges, places, path] = await Promise.all([
    countEdges(graph, load),
    readNodes(graph, dataset, kind),
    parquet.path(load.parquet, context.signal),
  ]);
  const expected = load.routesOnly ? 0 : load.edges;
  if (edges !== expected) {
    // A load that was abandoned meanwhile is losing its edges, and that is no fault.
    await liveLoad(graph, id);
    await abandonLoads(graph, dataset, month);
    throw new FlightgraphError(
      `Neo4j has ${counted(edges, kind.edge)} of load ${id} where the file has ${formatCount(expected)}, so it was not published. Check that no other program writes to the graph; a retry loads the month afresh.`,
      'damaged',
      { location: 'Neo4j' },
    );
  }
  async function* routesOf(scans: EdgeScans): AsyncGenerator<Route[]> {
    for await (const chunk of scans.routeChunks()) yield completeRoutes(chunk, places, load.kind);
  }
  await scratch.use((spillFolder) =>
    scanOnce(load.kind, { files: [{ ...load, path }], places, spillFolder, summaries }, (scans) =>
      withNodes(load, context, () => publishLoad(graph, load, routesOf(scans), context.onProgress, context.signal)),
    ),
  );
}
