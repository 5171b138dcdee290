import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { RunManifest, RunRow } from '../../model/archive.ts';
import { mapLimited } from '../../model/concurrency.ts';
import { FlightgraphError } from '../../model/errors.ts';
import { timeOf } from '../../model/stamp.ts';
import { compareText } from '../../model/words.ts';
import type { Bucket } from './bucket.ts';
import { readDocument } from './documents.ts';
import { keys } from './keys.ts';

const MANIFEST = 'manifest.json';
const RUN_MANIFEST = /^[^/]+\/archive\/(\d[\d.-]+)\/(\d{8}T\d{9}Z-[\da-f]+)\/manifest\.json$/;

/** The complete runs, newest first. */
export async function listRuns(bucket: Bucket, dataset: string, period?: string): Promise<RunRow[]> {
  const objects = await bucket.list(period === undefined ? keys.archive(dataset) : keys.period(dataset, period));
  return objects
    .flatMap(({ key }) => {
      const [, folder, run] = RUN_MANIFEST.exec(key) ?? [];
      return folder && run ? [{ run, period: folder, createdAt: timeOf(run).toISOString() }] : [];
    })
    .sort((a, b) => compareText(b.run, a.run));
}

export function readRunManifest(bucket: Bucket, dataset: string, { period, run }: RunRow): Promise<RunManifest> {
  return readDocument<RunManifest>(bucket, keys.run(dataset, period, run) + MANIFEST);
}

export async function storeRun(
  bucket: Bucket,
  manifest: RunManifest,
  files: ReadonlyMap<string, string>,
): Promise<void> {
  const folder = keys.run(manifest.dataset, manifest.period, manifest.run);
  await mapLimited([...files], 8, ([name, text]) => bucket.putText(folder + name, text));
  await bucket.putText(folder + MANIFEST, `${JSON.stringify(manifest, null, 2)}\n`);
}

/** Copies a run's files into a folder, checking each against the manifest, and gives their paths. */
export async function fetchRun(bucket: Bucket, dataset: string, run: RunRow, out: string): Promise<string[]> {
  const manifest = await readRunManifest(bucket, dataset, run);
  const hashes: [string, string | null][] = manifest.results.flatMap(({ files }) => Object.entries(files));
  return mapLimited([...hashes, [MANIFEST, null] as const], 8, async ([name, sha256]) => {
    const key = keys.run(dataset, run.period, run.run) + name;
    if (!/^\w[\w.-]*$/.test(name))
      throw new FlightgraphError(`${bucket.url(key)} is not a name that flightgraph writes.`);
    const path = join(out, name);
    await mkdir(dirname(path), { recursive: true });
    const saved = await bucket.download(key, path);
    if (!saved || (sha256 !== null && saved.sha256 !== sha256)) {
      throw new FlightgraphError(
        `${bucket.url(key)} is missing or has changed. Restore it, or run \`flightgraph analyze\` again.`,
      );
    }
    return path;
  });
}
