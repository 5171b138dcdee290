import { describerOf } from '../../formats/reference/describe.ts';
import { KINDS } from '../../model/kinds.ts';
import type { Load } from '../../model/ledger/load.ts';
import { readMonthManifest } from '../../stores/bucket/clean.ts';
import { readImportedReference } from '../../stores/bucket/reference.ts';
import { listLoads } from '../../stores/graph/loads.ts';
import { readNodes, writeNodes } from '../../stores/graph/nodes.ts';
import { nodeCodes } from '../../stores/parquet/place-codes.ts';
import type { Stores } from '../../stores/stores.ts';

/** Writes the nodes that a load's edges join. Where months describe a station differently, the latest month wins. */
export async function loadNodes(stores: Stores, load: Load, signal: AbortSignal): Promise<void> {
  const { bucket, graph, parquet, scratch } = stores;
  const { dataset, month, kind } = load;
  const [codes, { table }, { places }, known, loads] = await Promise.all([
    parquet.path(load.parquet, signal).then((path) => scratch.use((folder) => nodeCodes(path, folder))),
    readImportedReference(bucket, dataset),
    readMonthManifest(bucket, dataset, month, load.reading),
    readNodes(graph, dataset, KINDS[kind]),
    listLoads(graph, dataset),
  ]);
  const isLatest = !loads.some((other) => other.month > month);
  const describe = await describerOf(kind, table, isLatest ? [...known, ...places] : [...places, ...known]);
  await writeNodes(graph, dataset, KINDS[kind], codes.map(describe));
}
