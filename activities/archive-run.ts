import { CATALOG } from '../analysis/catalog.ts';
import { prepareAnalysis } from '../analysis/prepare.ts';
import type { RunInput, RunManifest, RunRow } from '../model/archive.ts';
import type { MonthManifest } from '../model/delivery.ts';
import { UnsupportedError } from '../model/errors.ts';
import { FORMAT_VERSION } from '../model/format-version.ts';
import type { Load } from '../model/load.ts';
import { formatPeriod } from '../model/period.ts';
import type { OnProgress } from '../model/progress.ts';
import type { AnalyzeRequest } from '../model/requests.ts';
import { allRows } from '../model/row.ts';
import { timeOf } from '../model/stamp.ts';
import { listRuns, storeRun } from '../stores/bucket/archive.ts';
import { sha256Of } from '../stores/files.ts';
import { type OpenPeriod, openPeriod } from '../stores/period-data.ts';
import type { Stores } from '../stores/stores.ts';
import { csvText, jsonText } from '../stores/table-text.ts';

const TIMES = 'Dates and clock times are local to each airport. createdAt is UTC.';

/** Runs every archived analysis on one view of a period, and stores the results with their manifest. */
export async function archiveRun(
  stores: Stores,
  { dataset, period, ifChanged, stamp }: AnalyzeRequest & { stamp: string },
  version: string,
  onProgress: OnProgress,
): Promise<RunRow> {
  const data = await openPeriod(stores, { dataset, period, carrier: null });
  try {
    const label = formatPeriod(data.period);
    const seen = await data.fingerprint(version);
    const [latest] = ifChanged ? await listRuns(stores.bucket, dataset, label) : [];
    if (latest?.run.endsWith(seen)) return latest;

    const row = { run: `${stamp}-${seen}`, period: label, createdAt: timeOf(stamp).toISOString() };
    const { files, ...outcome } = await runCatalog(data, onProgress);
    const manifests = await data.manifests();
    const manifest: RunManifest = {
      format: FORMAT_VERSION,
      version,
      dataset,
      ...row,
      times: TIMES,
      missingMonths: data.missingMonths,
      referenceVersion: (await data.reference()).version,
      inputs: manifests.map(({ load, manifest }) => inputOf(load, manifest)),
      ...outcome,
    };
    await storeRun(stores.bucket, manifest, files);
    return row;
  } finally {
    await data.close();
  }
}

async function runCatalog(
  data: OpenPeriod,
  onProgress: OnProgress,
): Promise<Pick<RunManifest, 'results' | 'skipped'> & { files: Map<string, string> }> {
  const entries = CATALOG.flatMap((analysis) =>
    Object.entries(analysis.archive).map(([name, given]) => ({ analysis, name, given })),
  );
  const files = new Map<string, string>();
  const results: RunManifest['results'] = [];
  const skipped: RunManifest['skipped'] = [];
  for (const [index, { analysis, name, given }] of entries.entries()) {
    try {
      const table = await prepareAnalysis(analysis.name, given)(data);
      const { columns, notes = [] } = table;
      const rows = await allRows(table);
      const texts = Object.entries({
        [`${name}.csv`]: await csvText(columns, rows),
        [`${name}.json`]: await jsonText(columns, rows),
      });
      for (const [file, text] of texts) files.set(file, text);
      const defaults = Object.fromEntries(analysis.parameters.map((parameter) => [parameter.name, parameter.default]));
      const hashes = Object.fromEntries(texts.map(([file, text]) => [file, sha256Of(text)]));
      results.push({
        name,
        analysis: analysis.name,
        parameters: { ...defaults, ...given },
        columns,
        rows: rows.length,
        notes,
        files: hashes,
      });
    } catch (error) {
      if (!(error instanceof UnsupportedError)) throw error;
      skipped.push({ name, reason: error.message });
    }
    onProgress(index + 1, entries.length);
  }
  return { files, results, skipped };
}

function inputOf({ id }: Load, { month, flights, report, content, parquet, sources }: MonthManifest): RunInput {
  return {
    month,
    load: id,
    flights,
    rejected: report.rejected,
    content,
    parquet: { key: parquet.key, sha256: parquet.sha256 },
    sources: sources.map(({ name, key, size, sha256 }) => ({ name, key, size, sha256 })),
  };
}
