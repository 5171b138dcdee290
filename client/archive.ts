import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { formatPeriod } from '../model/calendar/period.ts';
import { FlightgraphError } from '../model/errors.ts';
import type { RunRow } from '../model/records/archive.ts';
import { deleteRun, fetchRun, listKnownRuns, listRuns, storeIndexPage, unindexRun } from '../stores/bucket/archive.ts';
import { periodOf } from './options.ts';
import type { Session } from './session.ts';

/** The archived runs, newest first. With a period, only those of exactly that period. */
export async function archivedRuns(session: Session, options: { period?: string }): Promise<RunRow[]> {
  const period = periodOf(options.period);
  return listRuns(await session.bucket(), session.dataset, period && formatPeriod(period));
}

/** Copies a run, or `latest`, into a folder. `all` copies every run, with an index page. Gives the runs copied. */
export async function fetchArchive(
  session: Session,
  run: string,
  options: { out: string; period?: string },
): Promise<RunRow[]> {
  const { dataset, listener } = session;
  const [runs, bucket] = [await archivedRuns(session, options), await session.bucket()];
  const chosen = run === 'latest' || run === 'all' ? runs[0] : runs.find((row) => row.run === run);
  if (!chosen) {
    if (runs.length > 0) throw noSuchRun(dataset, run);
    throw new FlightgraphError(
      `The archive of the dataset "${dataset}" has no run. \`flightgraph analyze\` makes one.`,
      'no-such-run',
      { dataset, run },
    );
  }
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
  await storeIndexPage(bucket, dataset, renderArchiveIndex(dataset, await unindexRun(bucket, dataset, chosen)));
  return [chosen];
}

function noSuchRun(dataset: string, run: string): Error {
  return new FlightgraphError(
    `The archive of the dataset "${dataset}" has no run "${run}". \`flightgraph archive list\` lists them.`,
    'no-such-run',
    { dataset, run },
  );
}
