// What leads a reader to the archive's runs: the list in state/runs.json, index.html and the files latest.json.
// Listing the archive instead would take a request for every fifteen runs, after each of a backfill's months.
import type { Month } from '../../model/calendar/month.ts';
import { parsePeriod, type Period, periodBefore } from '../../model/calendar/period.ts';
import { readOr } from '../../model/errors.ts';
import { type IndexedRun, type ListedRun, runIndexSchema, type RunRow } from '../../model/records/archive.ts';
import { fullDigestOf } from '../../model/records/clean-files.ts';
import { latestAmong, type Loaded, loadedIn, loadedWithin } from '../../model/records/run-standing.ts';
import { FORMAT_VERSION } from '../../model/schema.ts';
import { mapLimited } from '../../util/async.ts';
import { compareText } from '../../util/words.ts';
import { sha256Of } from '../disk/hashing.ts';
import { listRuns, readIndex, readRunManifest } from './archive.ts';
import type { Bucket } from './bucket.ts';
import { updateDocument } from './documents.ts';
import { keys } from './keys.ts';
import { readLedger } from './ledger.ts';

export type RenderIndex = (dataset: string, runs: ListedRun[]) => string;

const idOf = ({ period, run }: RunRow): string => `${period} ${run}`;
const noRuns = (): { format: number; runs: IndexedRun[] } => ({ format: FORMAT_VERSION, runs: [] });

/** Equal for the same rows of the same months, however often they were loaded. */
export function digestOfMonths(months: readonly (readonly [Month, string])[]): string {
  return sha256Of(JSON.stringify(months)).slice(0, 16);
}

/** Each run with what it saw. A run whose manifest cannot be read stays without. */
function withDigests(bucket: Bucket, dataset: string, runs: readonly IndexedRun[]): Promise<IndexedRun[]> {
  return mapLimited(runs, 8, async (row) => {
    const manifest = row.saw === undefined && (await readOr(readRunManifest(bucket, dataset, row)));
    if (!manifest) return row;
    const saw = digestOfMonths(manifest.inputs.map((input) => [input.month, fullDigestOf(input)]));
    return { run: row.run, period: row.period, createdAt: row.createdAt, saw, sawBefore: manifest.sawBefore };
  });
}

function marked(runs: readonly IndexedRun[], loaded: Loaded): ListedRun[] {
  const differs = (digest: string | undefined, period: Period): boolean =>
    digest !== undefined && digest !== digestOfMonths(loadedWithin(loaded, period));
  return runs.map(({ saw, sawBefore, ...row }) => {
    const period = parsePeriod(row.period);
    return { ...row, stale: differs(saw, period) || differs(sawBefore, periodBefore(period)) };
  });
}

/** The complete runs, newest first, each marked if it is out of date. */
export async function listMarkedRuns(
  bucket: Bucket,
  dataset: string,
  period?: string,
): Promise<{ runs: ListedRun[]; loaded: Loaded }> {
  const [listed, indexed, ledger] = await Promise.all([
    listRuns(bucket, dataset, period),
    readOr(readIndex(bucket, dataset)),
    readLedger(bucket, dataset),
  ]);
  const known = new Map(indexed?.map((row) => [idOf(row), row]));
  const runs = listed.map((row) => known.get(idOf(row)) ?? row);
  const loaded = loadedIn(ledger, [...listed, ...known.values()]);
  return { runs: marked(await withDigests(bucket, dataset, runs), loaded), loaded };
}

/**
 * Puts runs on the list or takes them off, and makes the page and the pointers agree with it and with the loaded months. A run
 * is added after it is complete, and removed before it is deleted. `all` adds every run of the archive.
 */
export async function updateIndex(
  bucket: Bucket,
  dataset: string,
  render: RenderIndex,
  change: { add?: readonly RunRow[]; remove?: readonly RunRow[] } | 'all' = {},
): Promise<void> {
  const { add = [], remove = [] } = change === 'all' ? { add: await listRuns(bucket, dataset) } : change;
  const added = await withDigests(bucket, dataset, add);
  const changed = new Set([...add, ...remove].map(idOf));
  if (changed.size > 0) {
    await updateDocument(bucket, keys.runs(dataset), runIndexSchema, noRuns, (index) => {
      index.runs = [...index.runs.filter((row) => !changed.has(idOf(row))), ...added].sort((a, b) =>
        compareText(b.run, a.run),
      );
    });
  }
  const periods = [...new Set([...add, ...remove].map(({ period }) => period))];
  // Another worker may write the same files meanwhile. Whoever writes last looks again, and finds what the other had.
  for (let written: string | undefined; ;) {
    const [indexed, ledger] = await Promise.all([readIndex(bucket, dataset), readLedger(bucket, dataset)]);
    const loaded = loadedIn(ledger, indexed);
    const runs = marked(indexed, loaded);
    const state = JSON.stringify([runs, [...loaded.keys()]]);
    if (state === written || (runs.length === 0 && changed.size === 0)) return;
    await Promise.all([
      bucket.putText(`${keys.archive(dataset)}index.html`, render(dataset, runs)),
      point(bucket, keys.archive(dataset), latestAmong(runs, loaded)),
      mapLimited(periods, 8, (period) =>
        point(
          bucket,
          keys.period(dataset, period),
          runs.find((row) => row.period === period),
        ),
      ),
    ]);
    written = state;
  }
}

async function point(bucket: Bucket, folder: string, row: RunRow | undefined): Promise<void> {
  const key = `${folder}latest.json`;
  if (!row) return bucket.delete(key);
  const { period, run, createdAt } = row;
  await bucket.putText(key, `${JSON.stringify({ format: FORMAT_VERSION, period, run, createdAt }, null, 2)}\n`);
}
