import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { formatPeriod, includesMonth, parsePeriod } from '../model/calendar/period.ts';
import { FlightgraphError } from '../model/errors.ts';
import type { RunRow } from '../model/records/archive.ts';
import {
  deleteRun,
  fetchRun,
  listKnownRuns,
  listRuns,
  readResult,
  readRunManifest,
  storeIndexPage,
  unindexRuns,
} from '../stores/bucket/archive.ts';
import { periodOf } from './options.ts';
import type { Session } from './session.ts';
import type { Row, Table } from '../model/query/table.ts';
import { suggest } from '../util/suggest.ts';

/** The archived runs, newest first. With a period, those of that period and of any within it. */
export async function archivedRuns(session: Session, options: { period?: string }): Promise<RunRow[]> {
  const period = periodOf(options.period);
  const month = period?.first === period?.last ? period?.first : undefined;
  const runs = await listRuns(await session.bucket(), session.dataset, month);
  return runs.filter((row) => {
    const { first, last } = parsePeriod(row.period);
    return !period || (includesMonth(period, first) && includesMonth(period, last));
  });
}

/** `latest` with a period is the newest run of exactly that period, and never one of its months. */
function chosenAmong(runs: RunRow[], { dataset }: Session, run: string, options: { period?: string }): RunRow {
  const period = periodOf(options.period);
  const label = period && formatPeriod(period);
  const chosen = runs.find(
    (row) => run === 'all' || (run === 'latest' ? row.period === (label ?? row.period) : row.run === run),
  );
  if (chosen) return chosen;
  if (runs.length > 0 && run !== 'latest') throw noSuchRun(dataset, run);
  const message = `The archive of the dataset "${dataset}" has no run${label ? ` of ${label}` : ''}. \`flightgraph analyze\` makes one.`;
  throw new FlightgraphError(message, 'no-such-run', { dataset, run });
}

/** One result of a run, or of `latest`. */
export async function readArchived(
  session: Session,
  run: string,
  name: string,
  options: { period?: string },
): Promise<Table & { rows: Row[] }> {
  const chosen = chosenAmong(await archivedRuns(session, options), session, run, options);
  const bucket = await session.bucket();
  const manifest = await readRunManifest(bucket, session.dataset, chosen);
  const result = manifest.results.find((each) => each.name === name);
  if (result) return { columns: result.columns, notes: result.notes, rows: await readResult(bucket, manifest, result) };
  const names = manifest.results.map((each) => each.name);
  const why =
    manifest.skipped.find((each) => each.name === name)?.reason ?? suggest(name, names, `It has ${names.join(', ')}.`);
  throw new FlightgraphError(`The run ${chosen.run} has no result "${name}". ${why}`, 'no-such-result', {
    run: chosen.run,
    results: names,
  });
}

/** Copies a run, or `latest`, into a folder. `all` copies every run, with an index page. Gives the runs copied. */
export async function fetchArchive(
  session: Session,
  run: string,
  options: { out: string; period?: string },
): Promise<RunRow[]> {
  const { dataset, listener } = session;
  const [runs, bucket] = [await archivedRuns(session, options), await session.bucket()];
  const chosen = chosenAmong(runs, session, run, options);
  if (run !== 'all') {
    await fetchRun(bucket, dataset, chosen, options.out);
    return [chosen];
  }
  await mkdir(options.out, { recursive: true });
  try {
    for (const [done, row] of runs.entries()) {
      listener.onProgress([{ subject: dataset, stage: 'fetch runs', done, total: runs.length }]);
      await fetchRun(bucket, dataset, row, join(options.out, row.period, row.run));
    }
  } finally {
    listener.onProgress([]);
  }
  const { renderArchiveIndex } = await import('../report/archive-index.ts');
  await writeFile(join(options.out, 'index.html'), renderArchiveIndex(dataset, runs));
  return runs;
}

/** Deletes a run, even one that has lost its manifest, and takes it off the index page. Gives that run. */
export async function removeRun(session: Session, run: string): Promise<RunRow[]> {
  const [{ dataset }, bucket] = [session, await session.bucket()];
  const chosen = (await listKnownRuns(bucket, dataset)).find((row) => row.run === run);
  if (!chosen) throw noSuchRun(dataset, run);
  await deleteRun(bucket, dataset, chosen);
  const { renderArchiveIndex } = await import('../report/archive-index.ts');
  await storeIndexPage(bucket, dataset, renderArchiveIndex(dataset, await unindexRuns(bucket, dataset, [chosen])));
  return [chosen];
}

function noSuchRun(dataset: string, run: string): Error {
  return new FlightgraphError(
    `The archive of the dataset "${dataset}" has no run "${run}". \`flightgraph archive list\` lists them.`,
    'no-such-run',
    { dataset, run },
  );
}
