import { describerOf, findStaleMonths } from '../formats/apply-lists.ts';
import type { StoredMonth } from '../formats/kind-format.ts';
import { mergeReference } from '../formats/read-reference.ts';
import { describeMonths, type Month } from '../model/calendar/month.ts';
import { KINDS } from '../model/kinds.ts';
import { countedPieces } from '../model/ledger/pieces.ts';
import type { Place } from '../model/network/network.ts';
import { hasListsToJoin, type ImportedReference, type ListMatch } from '../model/network/reference.ts';
import { straightLine } from '../model/network/routes.ts';
import { readMonthManifest } from '../stores/bucket/clean.ts';
import { readLedger } from '../stores/bucket/ledger.ts';
import { updateImportedReference } from '../stores/bucket/reference.ts';
import { publishedLoads } from '../stores/graph/loads.ts';
import { readNodes, writeNodes } from '../stores/graph/nodes.ts';
import { rederiveDistances } from '../stores/graph/routes.ts';
import { codesById } from '../stores/parquet/place-codes.ts';
import { scratchOf, type Stores } from '../stores/stores.ts';
import { listOptionsOf } from './field-flags.ts';
import { joinLoadedMonths } from './join-lists.ts';
import { localFiles } from './local-files.ts';
import { checkOptions, referenceOptions, type ReferenceOptions } from './options.ts';
import { readLists } from './read-files.ts';
import type { Session } from './session.ts';
import { ensureMigrated } from './upgrade.ts';

export interface ReferenceImport {
  imported: { file: string; kind: string; rows: number }[];
  /** How each of the dataset's station lists fits the months that are loaded. */
  matches?: ListMatch[];
  /** The months that have an airport ID under another code than it has now. `backfill --only all` reads them again. */
  staleMonths: Month[];
}

/** Lays lists of airports, carriers or stations over the dataset's. Names and coordinates in the graph change at once. */
export async function importReference(
  session: Session,
  paths: readonly string[],
  given: ReferenceOptions,
): Promise<ReferenceImport> {
  const { dataset, listener, settings } = session;
  const options = listOptionsOf(checkOptions(referenceOptions, given));
  const { imported, added } = await readLists(await localFiles(paths), options, scratchOf(settings.home), listener);
  const stores = await session.stores();
  await stores.bucket.ensure();
  await ensureMigrated(session);
  const table = await updateImportedReference(stores.bucket, dataset, (current) => mergeReference(current, added));
  const { places, matches } = await joinLoadedMonths(session, table);
  if (hasListsToJoin(added) && matches.length === 0) {
    listener.say(`The dataset "${dataset}" has no stations yet. Each month is matched to the list when it is loaded.`);
  }
  await describeAgain(stores, dataset, table, places);
  const rezoned = (await publishedLoads(stores.graph, dataset)).flatMap(({ month, hasOldZones }) =>
    hasOldZones ? month : [],
  );
  if (rezoned.length > 0)
    listener.say(
      `A time zone has changed. Run \`flightgraph upgrade\` to renew the zoned times of ${describeMonths(rezoned)} in Neo4j.`,
    );
  const stale = await staleMonths(stores, dataset, { imported: table, added });
  return { imported, ...(matches.length > 0 && { matches }), staleMonths: stale };
}

/** `places` come from the months' own files, so nothing stays of a list that was joined on another column before. */
async function describeAgain(
  { bucket, graph }: Stores,
  dataset: string,
  table: ImportedReference,
  places: Place[],
): Promise<void> {
  const { kind } = await readLedger(bucket, dataset);
  const nodes = kind === null ? [] : await readNodes(graph, dataset, KINDS[kind]);
  if (kind === null || nodes.length === 0) return;
  const fresh = new Set(places.map(({ code }) => code));
  const describe = await describerOf(kind, table, [...nodes.filter(({ code }) => !fresh.has(code)), ...places]);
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
      for (const { reading } of countedPieces(entry.accepted)) {
        const manifest = await readMonthManifest(stores.bucket, dataset, month, reading);
        const scan: StoredMonth['codesById'] = async () => {
          const path = await stores.parquet.path(manifest.parquet.key);
          return stores.scratch.use((spillFolder) => codesById({ kind: KINDS[manifest.kind], path, spillFolder }));
        };
        yield [month, { manifest, codesById: scan }];
      }
    }
  }
  return kind === null ? [] : findStaleMonths(kind, lists, acceptedMonths());
}
