import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { formatPeriod, includesPeriod, parsePeriod } from '../model/calendar/period.ts';
import { datasetFlag } from '../model/dataset.ts';
import { FlightgraphError } from '../model/errors.ts';
import type { ListedRun, RunRow } from '../model/records/archive.ts';
import { latestAmong } from '../model/records/run-standing.ts';
import { listMarkedRuns, updateIndex } from '../stores/bucket/archive-index.ts';
import { deleteRun, fetchRun, listKnownRuns, readResult, readRunManifest } from '../stores/bucket/archive.ts';
import { periodOf } from './options.ts';
import type { Session } from './session.ts';
import type { Row, Table } from '../model/query/table.ts';
import { at } from '../util/at.ts';
import { suggest } from '../util/suggest.ts';

async function runsWithin(session: Session, options: { period?: string }): ReturnType<typeof listMarkedRuns> {
  const period = periodOf(options.period);
  const month = period?.first === period?.last ? period?.first : undefined;
  const { runs, loaded } = await listMarkedRuns(await session.bucket(), session.dataset, month);
  return { runs: runs.filter((row) => !period || includesPeriod(period, parsePeriod(row.period))), loaded };
}

/** The archived runs, newest first. With a period, those of that period and of any within it. */
export async function archivedRuns(session: Session, options: { period?: string }): Promise<ListedRun[]> {
  return (await runsWithin(session, options)).runs;
}

/** `latest` is the run that latest.json names: the newest of exactly the period, or without one, of the newest loaded month. */
async function chooseRuns(session: Session, run: string, options: { period?: string }): Promise<ListedRun[]> {
  const [{ dataset }, period, { runs, loaded }] = [
    session,
    periodOf(options.period),
    await runsWithin(session, options),
  ];
  const label = period && formatPeriod(period);
  const latest = label ? runs.find((row) => row.period === label) : latestAmong(runs, loaded);
  const chosen =
    run === 'all' ? runs : runs.filter((row) => (row === latest && run === 'latest') || row.run === run).slice(0, 1);
  if (run !== 'all' && chosen[0]?.stale)
    session.listener.say(
      `This run of ${chosen[0].period} is out of date. \`flightgraph analyze --stale${datasetFlag(dataset)}\` renews the newest run of each period.`,
    );
  if (chosen.length > 0) return chosen;
  if (runs.length > 0 && run !== 'latest') throw noSuchRun(dataset, run);
  const of = label ? ` of ${label}` : runs.length > 0 ? ' of a loaded month' : '';
  const message = `The archive of the dataset "${dataset}" has no run${of}. \`flightgraph analyze\` makes one.`;
  throw new FlightgraphError(message, 'no-such-run', { dataset, run });
}

/** One result of a run, or of `latest`. */
export async function readArchived(
  session: Session,
  run: string,
  name: string,
  options: { period?: string },
): Promise<Table & { rows: Row[] }> {
  const chosen = at(await chooseRuns(session, run, options), 0);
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
  const [runs, bucket] = [await chooseRuns(session, run, options), await session.bucket()];
  if (run !== 'all') {
    await fetchRun(bucket, dataset, at(runs, 0), options.out);
    return runs;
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
  const { renderArchiveIndex } = await import('../report/archive-index.ts');
  await updateIndex(bucket, dataset, renderArchiveIndex, { remove: [chosen] });
  await deleteRun(bucket, dataset, chosen);
  return [chosen];
}

function noSuchRun(dataset: string, run: string): Error {
  return new FlightgraphError(
    `The archive of the dataset "${dataset}" has no run "${run}". \`flightgraph archive list\` lists them.`,
    'no-such-run',
    { dataset, run },
  );
}
