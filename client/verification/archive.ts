// The archive: each run's files against its manifest, and a month's latest run against the month.
import { isMonth, type Month } from '../../model/calendar/month.ts';
import { includesMonth, includesPeriod, parsePeriod, type Period, periodBefore } from '../../model/calendar/period.ts';
import { readOr } from '../../model/errors.ts';
import type { Load } from '../../model/ledger/load.ts';
import { statusRows } from '../../model/ledger/status.ts';
import type { RunManifest, RunRow } from '../../model/records/archive.ts';
import { stalePeriods } from '../../model/records/run-standing.ts';
import { analyze, type Finding } from '../../model/verification/finding.ts';
import { isRunOf } from '../../model/verification/records.ts';
import { readDatasetState } from '../../monitoring/dataset-workflows.ts';
import { listMarkedRuns } from '../../stores/bucket/archive-index.ts';
import { filesOfRun, listKnownRuns, listRuns, readRunManifest } from '../../stores/bucket/archive.ts';
import { keys } from '../../stores/bucket/keys.ts';
import { mapLimited } from '../../util/async.ts';
import { listSome } from '../../util/words.ts';
import { type BucketContext, faultOf } from './context.ts';

/** Undefined if the month has no run, and null if that run's manifest is damaged, which `verifyRuns` reports. */
export async function latestRun(
  { bucket, dataset }: BucketContext,
  month: Month,
): Promise<RunManifest | null | undefined> {
  const [latest] = await listRuns(bucket, dataset, month);
  return latest && readOr(readRunManifest(bucket, dataset, latest));
}

export function verifyLatestRun(run: RunManifest | null | undefined, load: Load): Finding[] {
  if (run === null || (run && isRunOf(run, load))) return [];
  const problem = run
    ? `Its latest run, ${run.run}, is of other data than Neo4j has.`
    : 'The archive has no run of it.';
  return [{ month: load.month, check: 'archive', problem, mend: analyze(load.month) }];
}

/** Every run whose period lies within `period`. `loaded` is the months from which a run could be made again. */
export async function verifyRuns(
  context: BucketContext,
  period: Period | undefined,
  loaded: Month[],
): Promise<Finding[]> {
  const { bucket, dataset, checked, onProgress } = context;
  const runs = (await listKnownRuns(bucket, dataset)).filter(
    (run) => !period || includesPeriod(period, parsePeriod(run.period)),
  );
  const findings: Finding[] = [];
  for (const [done, run] of runs.entries()) {
    onProgress({ subject: dataset, stage: 'verify archive/', done, total: runs.length });
    const problem = await problemOf(context, run);
    checked.runs++;
    if (problem === null) continue;
    const isLatest = runs.find((other) => other.period === run.period) === run;
    const isMadeAgain = isLatest && loaded.some((month) => includesMonth(parsePeriod(run.period), month));
    const mend = [['archive', 'remove', run.run], ...(isMadeAgain ? analyze(run.period) : [])];
    findings.push({ month: isMonth(run.period) ? run.period : null, check: 'archive', problem, mend });
  }
  return findings;
}

/** The newest runs that are out of date. One that draws on a month with a finding, or on a month at work, may yet be renewed by that month. */
export async function verifyStale(
  { bucket, temporal, dataset }: BucketContext,
  period: Period | undefined,
  faulty: Month[],
): Promise<Finding[]> {
  const look = async (): Promise<string[]> => {
    const { runs, loaded } = await listMarkedRuns(bucket, dataset);
    return stalePeriods(runs, loaded, period);
  };
  const before = await look();
  if (before.length === 0) return [];
  const rows = temporal ? statusRows(await readDatasetState({ bucket }, temporal, dataset)) : [];
  const busy = [...faulty, ...rows.flatMap(({ month, state }) => (month && state === 'running' ? month : []))];
  return (await look()).flatMap((label): Finding[] => {
    const own = parsePeriod(label);
    const drawnOn = { first: periodBefore(own).first, last: own.last };
    if (!before.includes(label) || busy.some((month) => includesMonth(drawnOn, month))) return [];
    const problem = `The newest run of ${label} is out of date: a month that it draws on has changed since.`;
    return [{ month: isMonth(label) ? label : null, check: 'archive', problem, mend: [['analyze', '--stale']] }];
  });
}

async function problemOf(context: BucketContext, run: RunRow): Promise<string | null> {
  const { bucket, dataset } = context;
  let problem: string | null = null;
  const manifest = await readOr(readRunManifest(bucket, dataset, run), (unreadable) => (problem = unreadable));
  if (!manifest) return problem;
  const folder = keys.run(dataset, run.period, run.run);
  const faults = await mapLimited(filesOfRun(manifest), 8, async ([name, sha256]) => {
    const fault = await faultOf(context, folder + name, sha256);
    return fault ? [`${name} ${fault}`] : [];
  });
  if (manifest.run !== run.run || manifest.period !== run.period) faults.push(['the manifest is of another run']);
  return faults.flat().length > 0 ? `In ${bucket.url(folder)}, ${listSome(faults.flat(), 3)}.` : null;
}
