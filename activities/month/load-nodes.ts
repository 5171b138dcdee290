import { log } from '@temporalio/activity';
import { describerOf, joinLists } from '../../formats/describe-places.ts';
import type { LoadRequest } from '../../model/exchange/requests.ts';
import { KINDS } from '../../model/kinds.ts';
import type { Load } from '../../model/ledger/load.ts';
import { readMonthManifest } from '../../stores/bucket/clean.ts';
import { readImportedReference } from '../../stores/bucket/reference.ts';
import { MissingNodesError } from '../../stores/graph/batches.ts';
import { listLoads, liveLoad } from '../../stores/graph/loads.ts';
import { readNodes, writeNodes } from '../../stores/graph/nodes.ts';
import { nodeCodes } from '../../stores/parquet/place-codes.ts';
import type { ActivityContext } from '../context.ts';

/** Writes the nodes that a load's edges join. */
export async function loadNodes({ load }: LoadRequest, context: ActivityContext): Promise<void> {
  await writeNodesOf(await liveLoad(context.stores.graph, load), context);
}

/** Runs a write that needs the load's nodes. If another program has deleted some, they are put back for the next attempt. */
export async function withNodes(load: Load, context: ActivityContext, write: () => Promise<void>): Promise<void> {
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
    parquet.path(load.parquet, signal).then((path) => scratch.use((folder) => nodeCodes(path, folder))),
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
