import { join } from 'node:path';
import { timeOf } from '../../model/calendar/time.ts';
import { FlightgraphError } from '../../model/errors.ts';
import {
  type IndexedRun,
  runIndexSchema,
  type RunManifest,
  runManifestSchema,
  type RunResult,
  type RunRow,
} from '../../model/records/archive.ts';
import { mapLimited } from '../../util/async.ts';
import { compareText } from '../../util/words.ts';
import { sha256Of } from '../disk/hashing.ts';
import { writeOutput } from '../disk/output.ts';
import type { Bucket } from './bucket.ts';
import { findDocument, readDocument } from './documents.ts';
import { keys } from './keys.ts';
import type { Row } from '../../model/query/table.ts';

const MANIFEST = 'manifest.json';
const REPORT = 'report.html';
const RUN_MANIFEST = /^[^/]+\/archive\/(\d[\d.-]+)\/(\d{8}T\d{9}Z-[\da-f]+)\/manifest\.json$/;

/** The complete runs, newest first. */
export async function listRuns(bucket: Bucket, dataset: string, period?: string): Promise<RunRow[]> {
  const objects = await bucket.list(period === undefined ? keys.archive(dataset) : keys.period(dataset, period));
  return runsAmong(objects.map(({ key }) => key));
}

export async function readIndex(bucket: Bucket, dataset: string): Promise<IndexedRun[]> {
  return (await findDocument(bucket, keys.runs(dataset), runIndexSchema))?.runs ?? [];
}

/** The complete runs, and those that were complete once and have lost their manifest. Newest first. */
export async function listKnownRuns(bucket: Bucket, dataset: string): Promise<RunRow[]> {
  const runs = [...(await readIndex(bucket, dataset)), ...(await listRuns(bucket, dataset))];
  return runsAmong([...new Set(runs.map(({ period, run }) => keys.run(dataset, period, run) + MANIFEST))]);
}

function runsAmong(objectKeys: string[]): RunRow[] {
  return objectKeys
    .flatMap((key) => {
      const [, folder, run] = RUN_MANIFEST.exec(key) ?? [];
      return folder && run ? [{ run, period: folder, createdAt: timeOf(run).toISOString() }] : [];
    })
    .sort((a, b) => compareText(b.run, a.run));
}

export function readRunManifest(bucket: Bucket, dataset: string, { period, run }: RunRow): Promise<RunManifest> {
  return readDocument(bucket, keys.run(dataset, period, run) + MANIFEST, runManifestSchema);
}

/** Stores the results while the report is being made, then the report, and last the manifest. */
export async function storeRun(
  bucket: Bucket,
  manifest: RunManifest,
  files: ReadonlyMap<string, string>,
  makeReport: () => Promise<{ html: string; reportError?: string }>,
): Promise<Pick<RunManifest, 'reportError'>> {
  const folder = keys.run(manifest.dataset, manifest.period, manifest.run);
  const [, { html, ...failure }] = await Promise.all([
    mapLimited([...files], 8, ([name, text]) => bucket.putText(folder + name, text)),
    makeReport(),
  ]);
  await bucket.putText(folder + REPORT, html);
  await bucket.putText(
    folder + MANIFEST,
    `${JSON.stringify({ ...manifest, report: sha256Of(html), ...failure }, null, 2)}\n`,
  );
  return failure;
}

export async function deleteRun(bucket: Bucket, dataset: string, { period, run }: RunRow): Promise<void> {
  await mapLimited(await bucket.list(keys.run(dataset, period, run)), 8, ({ key }) => bucket.delete(key));
}

/** The names of a run's results and report, each with its hash. */
export function filesOfRun({ results, report }: RunManifest): [name: string, sha256: string | undefined][] {
  return [...results.flatMap(({ files }) => Object.entries(files)), [REPORT, report]];
}

/** Copies a run's files into a folder, checking each against the manifest. */
export async function fetchRun(bucket: Bucket, dataset: string, run: RunRow, out: string): Promise<void> {
  const files = filesOfRun(await readRunManifest(bucket, dataset, run));
  await mapLimited([...files, [MANIFEST, undefined] as const], 8, ([name, sha256]) => {
    const key = keys.run(dataset, run.period, run.run) + name;
    if (!/^\w[\w.-]*$/.test(name))
      throw new FlightgraphError(`${bucket.url(key)} is not a name that flightgraph writes.`, 'damaged', {
        location: bucket.url(key),
      });
    return fetchChecked(bucket, key, sha256, join(out, name));
  });
}

export async function fetchReport(bucket: Bucket, dataset: string, run: RunRow, path: string): Promise<void> {
  const { report } = await readRunManifest(bucket, dataset, run);
  await fetchChecked(bucket, keys.run(dataset, run.period, run.run) + REPORT, report, path);
}

export async function readResult(
  bucket: Bucket,
  { dataset, period, run }: RunManifest,
  { name, files }: RunResult,
): Promise<Row[]> {
  return JSON.parse(
    await readChecked(bucket, `${keys.run(dataset, period, run)}${name}.json`, files[`${name}.json`]),
  ) as Row[];
}

async function fetchChecked(bucket: Bucket, key: string, sha256: string | undefined, path: string): Promise<void> {
  await writeOutput(path, await readChecked(bucket, key, sha256));
}

async function readChecked(bucket: Bucket, key: string, sha256: string | undefined): Promise<string> {
  const found = await bucket.getText(key);
  if (found && (sha256 === undefined || sha256Of(found.text) === sha256)) return found.text;
  const location = bucket.url(key);
  throw new FlightgraphError(
    `${location} is missing or has changed. Restore it, or run \`flightgraph analyze\` again.`,
    'damaged',
    { location },
  );
}
