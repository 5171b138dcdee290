// Deletes the clean files and the archived runs that later ones have superseded.
import { randomUUID } from 'node:crypto';
import { timeOf } from '../model/calendar/time.ts';
import { FlightgraphError } from '../model/errors.ts';
import type { Ledger } from '../model/ledger/ledger.ts';
import type { RunRow } from '../model/records/archive.ts';
import type { OnProgress } from '../model/workflow/progress.ts';
import { sumOf } from '../util/arithmetic.ts';
import { mapLimited } from '../util/async.ts';
import { compareText } from '../util/words.ts';
import { type RenderIndex, updateIndex } from './bucket/archive-index.ts';
import { readRunManifest } from './bucket/archive.ts';
import type { ObjectInfo } from './bucket/bucket.ts';
import { readMonthManifest, readReading } from './bucket/clean.ts';
import { keys } from './bucket/keys.ts';
import { readLedger, updateLedger } from './bucket/ledger.ts';
import { listLoads } from './graph/loads.ts';
import type { Stores } from './stores.ts';

export type PruneRow = {
  folder: 'clean/' | 'archive/';
  /** A month, or the period of some runs. Null for the manifests and rejects of whole deliveries. */
  period: string | null;
  runs: number;
  files: number;
  bytes: number;
};

interface Pruning {
  dataset: string;
  retainMs: number;
  onProgress: OnProgress;
}

interface Superseded {
  /** Manifests come first, so that what is cut short leaves nothing that looks whole. */
  objects: ObjectInfo[];
  runs: RunRow[];
}

/** A pruning that has died keeps the stages waiting for no longer than this. */
const LEASE_MS = 120_000;
const BATCH = 200;

/** What `prune` would delete now. */
export async function previewPrune(stores: Stores, pruning: Pruning): Promise<PruneRow[]> {
  return rowsOf(await findSuperseded(stores, await readLedger(stores.bucket, pruning.dataset), pruning));
}

/**
 * A stage that is under way may use a file that the ledger does not name yet. So the lease comes first, which stops
 * later stages, and then `workUnderWay` has to name no earlier one.
 */
export async function prune(
  stores: Stores,
  pruning: Pruning & { renderIndex: RenderIndex },
  workUnderWay: () => Promise<string | undefined>,
): Promise<PruneRow[]> {
  const [{ bucket }, { dataset, onProgress }, id] = [stores, pruning, randomUUID()];
  if ((await readLedger(bucket, dataset)).kind === null) return [];
  const busy = (work: string): Error =>
    new FlightgraphError(
      `Pruning has to wait, because ${work} is under way. Prune again when that has ended.`,
      'changed-meanwhile',
    );
  const lease = (isFirst: boolean): Promise<Ledger> =>
    updateLedger(bucket, dataset, (ledger) => {
      const { id: holder, until = 0 } = ledger.pruning ?? {};
      const isFree = until < Date.now();
      if (holder === id ? isFree : !(isFirst && isFree)) throw busy('other work');
      ledger.pruning = { id, until: Date.now() + LEASE_MS };
      return ledger;
    });
  await lease(true);
  const renewing = setInterval(() => void lease(false).catch(() => undefined), LEASE_MS / 4);
  try {
    const work = await workUnderWay();
    if (work !== undefined) throw busy(work);
    const superseded = await findSuperseded(stores, await readLedger(bucket, dataset), pruning);
    const { objects, runs } = superseded;
    if (runs.length > 0) await updateIndex(bucket, dataset, pruning.renderIndex, { remove: runs });
    for (let done = 0; done < objects.length; done += BATCH) {
      onProgress(done, objects.length);
      await lease(false);
      await mapLimited(objects.slice(done, done + BATCH), 8, ({ key }) => bucket.delete(key));
    }
    return rowsOf(superseded);
  } finally {
    clearInterval(renewing);
    await updateLedger(bucket, dataset, (ledger) => {
      if (ledger.pruning?.id === id) delete ledger.pruning;
    });
  }
}

/** A key's folder, its month or period, and the next name in it. */
function placeOf(key: string): { folder: string; period: string; name: string } {
  const [, folder = '', period = '', name = ''] = key.split('/');
  return { folder, period, name };
}

async function findSuperseded(
  stores: Stores,
  ledger: Ledger,
  { dataset, retainMs, onProgress }: Pruning,
): Promise<Superseded> {
  const { bucket } = stores;
  const cutoff = Date.now() - retainMs;
  const archived = await bucket.list(keys.archive(dataset));
  const runs = sortRuns(archived, cutoff);
  const gone = new Set(runs.superseded.map(({ period, run }) => `${period} ${run}`));
  const ofRuns = archived.filter(({ key }) => gone.has(`${placeOf(key).period} ${placeOf(key).name}`));

  // Every load that was published has a run. So a query that began before its month was replaced still finds its file.
  const read = await mapLimited(runs.kept, 8, async (run) => {
    onProgress(0, 0);
    return (await readRunManifest(bucket, dataset, run)).inputs.map(({ parquet }) => parquet.key);
  });
  const clean = await bucket.list(keys.clean(dataset));
  const kept = await cleanFilesInUse(
    stores,
    ledger,
    clean,
    new Set([...read.flat(), ...clean.filter(({ modified }) => modified.getTime() > cutoff).map(({ key }) => key)]),
    onProgress,
  );
  const ofClean = clean.filter(({ key }) => OWN_CLEAN_FILE.test(key) && !kept.has(key));
  const rank = ({ key }: ObjectInfo): number => Number(!/\/manifest\.json$|\/clean\/.*\.json$/.test(key));
  return { objects: [...ofRuns, ...ofClean].sort((a, b) => rank(a) - rank(b)), runs: runs.superseded };
}

const OWN_CLEAN_FILE = /\/clean\/(\d{4}-\d\d|readings|rejects)\/(pieces-)?[\da-f]{24,64}\.(json|parquet|csv)$/;

/** A run is superseded from the moment at which the next complete run of its period was made. */
function sortRuns(archived: ObjectInfo[], cutoff: number): Record<'kept' | 'superseded', RunRow[]> {
  const found = new Map<string, RunRow & { madeAt?: number }>();
  for (const { key, modified } of archived) {
    const { period, name: run } = placeOf(key);
    if (!/^\d{8}T\d{9}Z-[\da-f]+$/.test(run)) continue;
    const row = found.get(`${period} ${run}`) ?? { period, run, createdAt: timeOf(run).toISOString() };
    found.set(`${period} ${run}`, key.endsWith(`${run}/manifest.json`) ? { ...row, madeAt: modified.getTime() } : row);
  }
  const sorted: Record<'kept' | 'superseded', RunRow[]> = { kept: [], superseded: [] };
  const nextMadeAt = new Map<string, number>();
  for (const { madeAt, ...row } of [...found.values()].sort((a, b) => compareText(b.run, a.run))) {
    if ((nextMadeAt.get(row.period) ?? Infinity) <= cutoff) sorted.superseded.push(row);
    else if (madeAt !== undefined) sorted.kept.push(row);
    if (madeAt !== undefined) nextMadeAt.set(row.period, Math.min(madeAt, nextMadeAt.get(row.period) ?? madeAt));
  }
  return sorted;
}

/** The keys in `wanted`, what the ledger and the graph name, and all that belongs with those. */
async function cleanFilesInUse(
  { bucket, graph }: Stores,
  { dataset, months, deliveries }: Ledger,
  clean: ObjectInfo[],
  wanted: ReadonlySet<string>,
  onProgress: OnProgress,
): Promise<Set<string>> {
  const loads = await listLoads(graph, dataset);
  const named = [
    ...loads,
    ...Object.entries(months).flatMap(([month, entry]) =>
      [entry?.accepted ?? [], entry?.accepted?.pieces ?? [], entry?.held ?? []]
        .flat()
        .map(({ reading }) => ({ month, reading })),
    ),
  ];
  const kept = new Set([
    ...wanted,
    ...loads.map(({ parquet }) => parquet),
    ...named.map(({ month, reading }) => keys.monthManifest(dataset, month, reading)),
  ]);
  const refused = new Set(Object.values(deliveries).flatMap((open) => open?.reading ?? []));
  const manifests = clean.filter(({ key }) => OWN_CLEAN_FILE.test(key) && /\/\d{4}-\d\d\/.*\.json$/.test(key));
  await mapLimited(manifests, 8, async ({ key }) => {
    onProgress(0, 0);
    const { period: month, name } = placeOf(key);
    const {
      reading,
      parquet,
      rejects,
      pieces = [],
    } = await readMonthManifest(bucket, dataset, month, name.replace('.json', ''));
    if (!kept.has(key) && !wanted.has(parquet.key) && !refused.has(reading)) return;
    for (const each of [key, parquet.key, rejects?.key ?? key]) kept.add(each);
    for (const each of [reading, ...pieces]) kept.add(keys.readingManifest(dataset, each));
  });
  for (const reading of refused) {
    const { rejects } = await readReading(bucket, dataset, reading);
    kept.add(keys.readingManifest(dataset, reading)).add(rejects?.key ?? '');
  }
  return kept;
}

function rowsOf({ objects, runs }: Superseded): PruneRow[] {
  const groups = new Map<string, ObjectInfo[]>();
  for (const object of objects) {
    const { folder, period } = placeOf(object.key);
    const name = `${folder}/ ${/^\d/.test(period) ? period : ''}`;
    groups
      .set(name, groups.get(name) ?? [])
      .get(name)
      ?.push(object);
  }
  return [...groups]
    .sort(([a], [b]) => compareText(a, b))
    .map(([name, own]) => {
      const [folder, period] = name.split(' ') as [PruneRow['folder'], string];
      const ownRuns = folder === 'archive/' ? runs.filter((run) => run.period === period) : [];
      return {
        folder,
        period: period || null,
        runs: ownRuns.length,
        files: own.length,
        bytes: sumOf(own, ({ size }) => size),
      };
    });
}
