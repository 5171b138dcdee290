// All that knows the shapes in which earlier releases stored their records. A migration can be stopped at any point and
// run again, even beside itself: it rewrites one document at a time, and leaves alone those that need nothing.
// It passes over a file that is missing or damaged, which must not stop the whole dataset. `verify` reports that file.
import { join } from 'node:path';
import { withDatabase } from '../duckdb/database.ts';
import { readOr } from '../model/errors.ts';
import { type KindName, KINDS } from '../model/kinds.ts';
import { contentsOf, hasCurrentSums, type Load } from '../model/ledger/load.ts';
import type { Place } from '../model/network/network.ts';
import type { StationList } from '../model/network/reference.ts';
import { filledColumns, parquetFiles, rowCountOf, storedRows } from '../model/records/clean-files.ts';
import {
  type Delivery,
  deliverySchema,
  type MonthManifest,
  monthManifestSchema,
  type ReadingManifest,
  readingManifestSchema,
} from '../model/records/delivery.ts';
import type { TableReport } from '../model/records/reading.ts';
import type { Versioned } from '../model/schema.ts';
import type { Migration } from '../model/upgrade.ts';
import type { OnProgress } from '../model/workflow/progress.ts';
import { mapLimited } from '../util/async.ts';
import { sqlText } from '../util/sql.ts';
import { type RenderIndex, updateIndex } from './bucket/archive-index.ts';
import type { Bucket } from './bucket/bucket.ts';
import { storeMonth } from './bucket/clean.ts';
import { findDocument, updateDocument } from './bucket/documents.ts';
import { isUpload, keys } from './bucket/keys.ts';
import { readLedger, updateLedger } from './bucket/ledger.ts';
import { readImportedReference, updateImportedReference } from './bucket/reference.ts';
import { connect } from './graph/connections.ts';
import { listLoads, publishedLoads, repointLoad } from './graph/loads.ts';
import { adoptNodes, writeNodes } from './graph/nodes.ts';
import { renewSums } from './graph/routes.ts';
import { ensureSchema } from './graph/schema.ts';
import { publishMonth } from './published-files.ts';
import { scanOnce } from './scans/kinds.ts';
import type { Stores } from './stores.ts';
import type * as z from 'zod';

interface Target extends Pick<Stores, 'bucket' | 'graph' | 'parquet' | 'scratch'> {
  dataset: string;
  onProgress: OnProgress;
  /** Copies the dataset's schedules from Temporal to the bucket. */
  copySchedules: () => Promise<void>;
  renderIndex: RenderIndex;
  /** What this release knows of each of these places. */
  describe: (kind: KindName, places: Place[]) => Promise<Place[]>;
}

const WORK: Record<Migration, (target: Target) => Promise<void>> = {
  hashes: addHashes,
  'looked-up codes': markLookedUpCodes,
  'station lists': listStations,
  encodings: nameEncodings,
  'clean columns': mendCleanColumns,
  'route sums': renewRouteSums,
  'published files': publishFiles,
  'schedule copies': ({ copySchedules }) => copySchedules(),
  connections: addConnections,
  'archive pointers': ({ bucket, dataset, renderIndex }) => updateIndex(bucket, dataset, renderIndex, 'all'),
};

/** Runs one migration, and then notes in the ledger that it is done. */
export async function migrate(migration: Migration, target: Target): Promise<void> {
  await WORK[migration](target);
  await updateLedger(target.bucket, target.dataset, (ledger) => {
    ledger.migrations = [...new Set([...(ledger.migrations ?? []), migration])];
  });
}

/** 0.2.0 had no published/. It is filled at once, since a folder with only the later months would pass for the whole dataset. */
async function publishFiles(target: Target): Promise<void> {
  const loads = await publishedLoads(target.graph, target.dataset);
  for (const [done, load] of loads.entries()) {
    target.onProgress(done, loads.length);
    await readOr(publishMonth(target, load));
  }
}

/** Until 0.2.0 the graph had no CONNECTS, a place had no location, and some airports near the border of a time zone had the wrong one. */
async function addConnections({ graph, dataset, onProgress, describe }: Target): Promise<void> {
  const [load] = await listLoads(graph, dataset);
  if (!load) return;
  const kind = KINDS[load.kind];
  await ensureSchema(graph, kind);
  const places = await describe(load.kind, await adoptNodes(graph, dataset, kind));
  await writeNodes(graph, dataset, kind, places);
  await connect(graph, dataset, onProgress);
}

/** 0.1.0 knew an object in raw/ only by its ETag, which a restored copy does not keep. Its reading has the hash. */
async function addHashes(target: Target): Promise<void> {
  const { bucket, dataset } = target;
  // 0.2.0 added the hashes itself, when it first wrote this index.
  if (await bucket.head(keys.objects(dataset))) return;
  const { deliveries: unread } = await readLedger(bucket, dataset);
  const read = (await eachReading(target, ({ sources }) => sources.filter(({ key }) => !isUpload(key)))).flat();
  if (read.length === 0) return;
  await changeDeliveries(target, ({ id, parts }) => {
    for (const part of parts.filter(({ sha256 }) => sha256 === undefined)) {
      const ofKey = read.filter(({ key }) => key === part.key);
      // A delivery that was read, and whose ETag no reading has, shared the reading of an equal object.
      part.sha256 = (ofKey.find(({ etag }) => etag === part.etag) ?? (unread[id] ? undefined : ofKey.at(-1)))?.sha256;
    }
  });
}

/** In a manifest of 0.1.0, only this sentence says that a table's airport codes came from the airport table. */
const IDS_RESOLVED = 'Airport IDs without a code were resolved to their latest code.';

async function markLookedUpCodes(target: Target): Promise<void> {
  const { bucket, dataset } = target;
  const isUnmarked = ({ usedReference, guesses }: TableReport): boolean =>
    usedReference === undefined && guesses.includes(IDS_RESOLVED);
  const mark = ({ report }: Pick<ReadingManifest, 'report'>): void => {
    for (const table of report.tables.filter(isUnmarked)) table.usedReference = true;
  };
  await eachReading(target, async ({ reading, months, report }) => {
    if (!report.tables.some(isUnmarked)) return;
    for (const { month } of months)
      await change(bucket, keys.monthManifest(dataset, month, reading), monthManifestSchema, mark);
    // It comes last, since it is what shows that the months are still to do.
    await change(bucket, keys.readingManifest(dataset, reading), readingManifestSchema, mark);
  });
}

/** 0.1.0 kept one list of stations, with one code for each. It becomes the oldest of the lists. */
async function listStations({ bucket, dataset }: Target): Promise<void> {
  if ((await readImportedReference(bucket, dataset)).table.stations.length === 0) return;
  await updateImportedReference(bucket, dataset, (table) => {
    const stations = table.stations.map(({ code, name, latitude, longitude }) => ({
      codes: { code },
      name,
      latitude,
      longitude,
    }));
    const list: StationList = { file: 'An earlier list', codeColumns: ['code'], isUnchecked: true, stations };
    return stations.length === 0
      ? table
      : { ...table, stations: [], stationLists: [list, ...(table.stationLists ?? [])] };
  });
}

/** Until 0.2.0 the reader guessed an encoding, and said so in these words. */
const GUESSED_ENCODINGS = {
  'windows-1252': 'The text is not UTF-8 and was read as Windows-1252.',
  'utf-16le': 'The text was read as UTF-16LE.',
  'utf-16be': 'The text was read as UTF-16BE.',
};

/** A delivery whose encoding was guessed gets it as `--encoding`, so that it can be read again. */
async function nameEncodings(target: Target): Promise<void> {
  const guessed = await eachReading(target, ({ sources, report }) => {
    const guesses = report.tables.flatMap((table) => table.guesses);
    const [encoding] = Object.entries(GUESSED_ENCODINGS).find(([, words]) => guesses.includes(words)) ?? [];
    return encoding === undefined ? [] : [[hashesOf(sources), encoding] as const];
  });
  const byFiles = new Map(guessed.flat());
  if (byFiles.size === 0) return;
  await changeDeliveries(target, ({ parts, read }) => void (read.encoding ??= byFiles.get(hashesOf(parts))));
}

function hashesOf(parts: readonly { sha256?: string }[]): string {
  return parts.map(({ sha256 }) => sha256).join();
}

/**
 * Until 0.2.0 a delay that gives early flights 0 stood in the column of the signed one. And where a file marked only its
 * cancelled flights, the others were null, which now means that nobody knows. Such a month gets a new Parquet file.
 */
async function mendCleanColumns(target: Target): Promise<void> {
  const { bucket, dataset, parquet, scratch } = target;
  const { kind, months } = await readLedger(bucket, dataset);
  if (kind === null || !('cancelled' in KINDS[kind].columns)) return;
  const mend = async (key: string): Promise<void> => {
    const manifest = key.endsWith('.json') ? await findSound(bucket, key, monthManifestSchema) : null;
    if (!manifest || manifest.readerVersion > 5 || manifest.totals) return;
    const filled = filledColumns(manifest);
    const unsigned = ['departure', 'arrival'].filter(
      (side) =>
        filled.includes(`${side}Delay`) &&
        manifest.report.tables.every(({ guesses }) =>
          guesses.some((guess) => guess.includes(`stands in for the ${side} delay`)),
        ),
    );
    const hasBlanks =
      filled.includes('cancelled') &&
      manifest.quality.some(({ column, missing }) => column === 'cancelled' && missing > 0);
    const path = unsigned.length > 0 || hasBlanks ? await readOr(parquet.path(manifest.parquet.key)) : null;
    if (path !== null) await scratch.use((folder) => rewriteMonth(target, manifest, { path, unsigned, folder }));
  };
  for (const month of Object.keys(months)) await eachKey(target, keys.month(dataset, month), mend, 1);
}

function rewriteMonth(
  { bucket, dataset }: Target,
  manifest: MonthManifest,
  { path, unsigned, folder }: { path: string; unsigned: string[]; folder: string },
): Promise<void> {
  return withDatabase(folder, async (database) => {
    const [old, mended] = [parquetFiles([path]), join(folder, 'mended.parquet')];
    const countIn = (from: string, test: string): Promise<number> => database.count(`${from} WHERE ${test}`);
    const isMarked = (await countIn(old, 'cancelled')) > 0 && (await countIn(old, 'NOT cancelled')) === 0;
    // Others give BTS's names to signed delays.
    const moved = (
      await mapLimited(unsigned, 1, async (side) => ((await countIn(old, `${side}Delay < 0`)) === 0 ? [side] : []))
    ).flat();
    const changes = [
      ...(isMarked ? ['coalesce(cancelled, false) AS cancelled'] : []),
      ...moved.flatMap((side) => [`NULL::INTEGER AS ${side}Delay`, `${side}Delay AS ${side}MinutesLate`]),
    ];
    if (changes.length === 0) return;
    await database.execute(
      `COPY (SELECT * REPLACE (${changes.join(', ')}) FROM ${storedRows(KINDS[manifest.kind], [path])}) TO ${sqlText(mended)} (FORMAT parquet)`,
    );
    const quality = manifest.quality.flatMap((entry) => {
      const side = moved.find((each) => entry.column === `${each}Delay`);
      if (side === undefined)
        return isMarked && entry.column === 'cancelled' ? { ...entry, missing: 0, bad: 0 } : entry;
      return [
        { ...entry, inFile: false, missing: rowCountOf(manifest), bad: 0 },
        { ...entry, column: `${side}MinutesLate` },
      ];
    });
    await storeMonth(bucket, dataset, { ...manifest, quality, path: mended });
  });
}

/** Until 0.2.0 a ROUTE had too few sums for BTS's on-time share, and counted a cancelled flight with a delay of 0 as on time. */
async function renewRouteSums({ bucket, graph, parquet, scratch, dataset, onProgress }: Target): Promise<void> {
  const isDue = (load: Load): boolean =>
    !hasCurrentSums(load) && (load.state === 'published' || load.state === 'loading');
  const loads = (await listLoads(graph, dataset)).filter(isDue);
  for (const [done, load] of loads.entries()) {
    onProgress(done, loads.length);
    const manifest = await findSound(
      bucket,
      keys.monthManifest(dataset, load.month, load.reading),
      monthManifestSchema,
    );
    const path = manifest && (await readOr(parquet.path(manifest.parquet.key)));
    if (!manifest || path === null) continue;
    const contents = contentsOf(manifest, load.routesOnly);
    await repointLoad(graph, load, contents);
    const files = [{ month: load.month, path, columns: contents.columns }];
    const hasSums = load.routes > 0 && Object.keys(KINDS[load.kind].routeMeasures).length > 0;
    const routes = hasSums
      ? await scratch.use((spillFolder) =>
          scanOnce(load.kind, { files, places: [], spillFolder }, (scans) => scans.routes()),
        )
      : [];
    await renewSums(graph, load, routes);
  }
  await connect(graph, dataset, onProgress);
}

/** Visits the readings, and gives the results with the oldest first. */
function eachReading<T>(target: Target, visit: (reading: ReadingManifest) => T | Promise<T>): Promise<T[]> {
  return eachKey(target, keys.readings(target.dataset), async (key) => {
    const reading = await findSound(target.bucket, key, readingManifestSchema);
    return reading ? [await visit(reading)] : [];
  }).then((results) => results.flat());
}

async function changeDeliveries(target: Target, edit: (delivery: Delivery) => void): Promise<void> {
  await eachKey(target, keys.deliveries(target.dataset), (key) => change(target.bucket, key, deliverySchema, edit));
}

async function eachKey<T>(
  { bucket, onProgress }: Target,
  folder: string,
  work: (key: string) => Promise<T>,
  atOnce = 8,
): Promise<T[]> {
  const objects = (await bucket.list(folder)).sort((a, b) => Number(a.modified) - Number(b.modified));
  let done = 0;
  return mapLimited(objects, atOnce, ({ key }) => work(key).finally(() => onProgress(++done, objects.length)));
}

async function change<T extends Versioned>(
  bucket: Bucket,
  key: string,
  schema: z.ZodType<T>,
  edit: (document: T) => void,
): Promise<void> {
  const found = await findSound(bucket, key, schema);
  if (found) await updateDocument(bucket, key, schema, () => found, edit);
}

function findSound<T extends Versioned>(bucket: Bucket, key: string, schema: z.ZodType<T>): Promise<T | null> {
  return readOr(findDocument(bucket, key, schema));
}
