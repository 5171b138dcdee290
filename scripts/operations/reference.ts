import { describerOf } from '../../formats/describe-places.ts';
import type { StoredMonth } from '../../formats/kind-format.ts';
import { mergeReference, readReference } from '../../formats/read-reference.ts';
import { findStaleMonths } from '../../formats/stale-months.ts';
import type { Month } from '../../model/calendar/month.ts';
import { KINDS } from '../../model/kinds.ts';
import { type ImportedReference, NOTHING_IMPORTED } from '../../model/network/reference.ts';
import { straightLine } from '../../model/network/routes.ts';
import { readMonthManifest } from '../../stores/bucket/clean.ts';
import { readLedger } from '../../stores/bucket/ledger.ts';
import { updateImportedReference } from '../../stores/bucket/reference.ts';
import { readNodes, writeNodes } from '../../stores/graph/nodes.ts';
import { rederiveDistances } from '../../stores/graph/publish.ts';
import { codesById } from '../../stores/parquet/place-codes.ts';
import { scratchOf, type Stores } from '../../stores/stores.ts';
import { localFiles } from './local-files.ts';
import type { Session } from './session.ts';

export interface ReferenceImport {
  imported: { file: string; kind: string; rows: number }[];
  /** The months that have an airport ID under another code than it has now. `backfill --only all` reads them again. */
  staleMonths: Month[];
}

/** Lays lists of airports, carriers or stations over the dataset's. Names and coordinates in the graph change at once. */
export async function importReference(session: Session, paths: readonly string[]): Promise<ReferenceImport> {
  const { dataset, listener, settings } = session;
  const imported: ReferenceImport['imported'] = [];
  let added = NOTHING_IMPORTED;
  for (const file of await localFiles(paths)) {
    const { listName, table, warnings } = await scratchOf(settings.home).use((folder) => readReference(file, folder));
    for (const warning of warnings) listener.say(warning);
    imported.push({ file: file.name, kind: listName, rows: table[listName].length });
    added = mergeReference(added, table);
  }
  const stores = await session.stores();
  await stores.bucket.ensure();
  const table = await updateImportedReference(stores.bucket, dataset, (current) => mergeReference(current, added));
  await describeAgain(stores, dataset, table);
  return { imported, staleMonths: await staleMonths(stores, dataset, { imported: table, added }) };
}

async function describeAgain({ bucket, graph }: Stores, dataset: string, table: ImportedReference): Promise<void> {
  const { kind } = await readLedger(bucket, dataset);
  const nodes = kind === null ? [] : await readNodes(graph, dataset, KINDS[kind]);
  if (kind === null || nodes.length === 0) return;
  const describe = await describerOf(kind, table, nodes);
  const described = nodes.map(({ code }) => describe(code));
  await writeNodes(graph, dataset, KINDS[kind], described);
  await rederiveDistances(graph, dataset, KINDS[kind], (a, b) => straightLine(describe(a), describe(b), kind));
}

async function staleMonths(
  stores: Stores,
  dataset: string,
  lists: { imported: ImportedReference; added: ImportedReference },
): Promise<Month[]> {
  const { kind, months } = await readLedger(stores.bucket, dataset);
  async function* acceptedMonths(): AsyncGenerator<[Month, StoredMonth]> {
    for (const [month, entry] of Object.entries(months)) {
      if (!entry?.accepted || entry.removed !== null) continue;
      const manifest = await readMonthManifest(stores.bucket, dataset, month, entry.accepted.reading);
      const scan: StoredMonth['codesById'] = async () => {
        const path = await stores.parquet.path(manifest.parquet.key);
        return stores.scratch.use((folder) => codesById(path, folder));
      };
      yield [month, { manifest, codesById: scan }];
    }
  }
  return kind === null ? [] : findStaleMonths(kind, lists, acceptedMonths());
}
