import { archiveOutcomes, type NamedResult, questionOutcomes } from '../../analysis/running/archive.ts';
import { csvText, jsonText } from '../../formats/export/table-text.ts';
import { formatPeriod, includesMonth, periodBefore } from '../../model/calendar/period.ts';
import { stampOf, timeOf } from '../../model/calendar/time.ts';
import { messageOf, ServiceError } from '../../model/errors.ts';
import {
  type MadeRun,
  questionErrorsIn,
  type RunManifest,
  type RunResult,
  type RunRow,
} from '../../model/records/archive.ts';
import { holdsTotals } from '../../model/records/clean-files.ts';
import { FORMAT_VERSION } from '../../model/schema.ts';
import type { OnProgress } from '../../model/workflow/progress.ts';
import type { ArchiveRequest } from '../../model/workflow/requests.ts';
import { renderArchiveIndex } from '../../report/archive-index.ts';
import { renderFailedReport, renderReport } from '../../report/report.ts';
import { digestOfMonths, updateIndex } from '../../stores/bucket/archive-index.ts';
import { listRuns, readRunManifest, storeRun } from '../../stores/bucket/archive.ts';
import { readLedger } from '../../stores/bucket/ledger.ts';
import { sha256Of } from '../../stores/disk/hashing.ts';
import { listLoads } from '../../stores/graph/loads.ts';
import { openPeriod, type OpenPeriod } from '../../stores/period-view.ts';
import type { Stores } from '../../stores/stores.ts';

const TIMES = 'Dates and clock times are local to each airport. createdAt is UTC.';

/**
 * Archives a run of a period. With `ifChanged`, the period's latest run must end up being of the current data. So if a load
 * was published meanwhile, such as that of the month before, the run is made again.
 */
export async function makeRun(
  stores: Stores,
  request: ArchiveRequest,
  version: string,
  onProgress: OnProgress,
): Promise<MadeRun> {
  const { dataset, period, ifChanged } = request;
  if (!ifChanged || !period) return archive(stores, request, version, onProgress);
  const compared = { first: periodBefore(period).first, last: period.last };
  const publishedIds = async (): Promise<string> =>
    (await listLoads(stores.graph, dataset))
      .flatMap(({ id, state, month }) => (state === 'published' && includesMonth(compared, month) ? [id] : []))
      .join();
  for (let { stamp } = request; ; stamp = stampOf(Math.max(Date.now(), timeOf(stamp).getTime() + 1))) {
    const before = await publishedIds();
    const run = await archive(stores, { ...request, stamp }, version, onProgress);
    if ((await publishedIds()) === before) return run;
  }
}

/** Runs every archived analysis on one view of a period, and stores the results with their manifest. */
async function archive(
  stores: Stores,
  { dataset, period, ifChanged, afterLoad, stamp, workflowId }: ArchiveRequest,
  version: string,
  onProgress: OnProgress,
): Promise<MadeRun> {
  const data = await openPeriod(stores, { dataset, period, carrier: null });
  try {
    const label = formatPeriod(data.period);
    // `changes` reads the period before, so that is an input too.
    const fingerprints = [await data.fingerprint(version), await (await data.previous())?.fingerprint(version)];
    const asked = data.additions.questions.map(({ name, text }) => JSON.stringify([name, text]));
    const seen = sha256Of([...fingerprints, ...asked].join()).slice(0, 12);
    const [latest] = ifChanged ? await listRuns(stores.bucket, dataset, label) : [];
    const isCurrent = async (row: RunRow): Promise<boolean> => {
      const manifest = await readRunManifest(stores.bucket, dataset, row);
      if (manifest.reportError !== undefined) return false;
      return (
        row.run.endsWith(seen) || (afterLoad === true && (await awaitsMonthBefore(stores, data, manifest, version)))
      );
    };
    if (latest && (await isCurrent(latest))) {
      await updateIndex(stores.bucket, dataset, renderArchiveIndex, { add: [latest] });
      return { ...latest, ...questionErrorsIn(await readRunManifest(stores.bucket, dataset, latest)) };
    }

    // A retry keeps its stamp, and another run of the period may have been made since the first attempt.
    const time = latest && latest.run > stamp ? stampOf(timeOf(latest.run).getTime() + 1) : stamp;
    const row = { run: `${time}-${seen}`, period: label, createdAt: timeOf(time).toISOString() };
    // Left to the analyses, a large month's scans would come in an order that takes more memory.
    if (data.months.length === 1 && !holdsTotals({ columns: [...data.columns] }))
      await (await data.scans()).summarise();
    const builtIn = await archiveOutcomes(data, onProgress);
    const own = await questionOutcomes(data, () => onProgress(0, 0));
    const outcomes = [...builtIn.filter(({ name }) => !own.some((other) => other.name === name)), ...own];
    const files = new Map<string, string>();
    const results: RunResult[] = [];
    for (const result of outcomes.filter((outcome) => 'rows' in outcome)) {
      const hashes: RunResult['files'] = {};
      for (const [file, text] of await filesOf(result)) {
        files.set(file, text);
        hashes[file] = sha256Of(text);
      }
      results.push({ ...result, rows: result.rows.length, files: hashes });
    }
    const manifest: RunManifest = {
      format: FORMAT_VERSION,
      version,
      dataset,
      ...row,
      workflowId,
      times: TIMES,
      missingMonths: data.missingMonths,
      referenceVersion: (await data.reference()).version,
      inputs: await data.inputs(),
      sawBefore: digestOfMonths((await data.previous())?.digests ?? []),
      results,
      skipped: outcomes.filter((outcome) => 'reason' in outcome),
    };
    const failure = await storeRun(stores.bucket, manifest, files, () => reportOrExcuse(data, builtIn, manifest));
    await updateIndex(stores.bucket, dataset, renderArchiveIndex, { add: [row] });
    return { ...row, ...failure, ...questionErrorsIn(manifest) };
  } finally {
    await data.close();
  }
}

/** While a graph is rebuilt, a month can be back before the one that it is compared with. Its run is then better than a new one. */
async function awaitsMonthBefore(
  { bucket }: Stores,
  data: OpenPeriod,
  run: RunManifest,
  version: string,
): Promise<boolean> {
  const [own] = await data.inputs();
  const ran = [...run.results, ...run.skipped].flatMap(({ statement }) => statement ?? []).sort();
  const isSame =
    ran.join() ===
      data.additions.questions
        .map(({ text }) => text)
        .sort()
        .join() &&
    run.version === version &&
    run.inputs[0]?.parquet.sha256 === own?.parquet.sha256;
  if (!isSame || (await data.previous()) !== null) return false;
  const before = (await readLedger(bucket, run.dataset)).months[periodBefore(data.period).last];
  return before?.removed === null && before.accepted !== null;
}

/** The results are worth keeping without their report. Only a service's failure is left to fail the stage, and be retried. */
async function reportOrExcuse(
  ...input: Parameters<typeof renderReport>
): Promise<{ html: string; reportError?: string }> {
  try {
    return { html: await renderReport(...input) };
  } catch (error) {
    if (error instanceof ServiceError) throw error;
    return { html: renderFailedReport(messageOf(error)), reportError: messageOf(error) };
  }
}

/** Each result as CSV and as JSON, by file name. */
async function filesOf({ name, columns, rows }: NamedResult): Promise<[string, string][]> {
  return [
    [`${name}.csv`, await csvText(columns, rows)],
    [`${name}.json`, await jsonText(columns, rows)],
  ];
}
