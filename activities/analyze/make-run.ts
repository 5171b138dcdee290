import { archiveEntries, archiveOutcomes } from '../../analysis/running/archive.ts';
import { csvText, jsonText } from '../../formats/output/table-text.ts';
import { formatPeriod } from '../../model/calendar/period.ts';
import { timeOf } from '../../model/calendar/stamp.ts';
import type { OnProgress } from '../../model/exchange/progress.ts';
import type { ArchiveRequest } from '../../model/exchange/requests.ts';
import type { Load } from '../../model/ledger/load.ts';
import type { Row } from '../../model/query/table.ts';
import type { RunInput, RunManifest, RunRow } from '../../model/records/archive.ts';
import { type MonthManifest, rejectedIn } from '../../model/records/delivery.ts';
import { FORMAT_VERSION } from '../../model/records/format-version.ts';
import { renderReport } from '../../report/report.ts';
import { listRuns, storeRun } from '../../stores/bucket/archive.ts';
import { sha256Of } from '../../stores/disk/hashing.ts';
import { type OpenPeriod, openPeriod } from '../../stores/period-data.ts';
import type { Stores } from '../../stores/stores.ts';
import { addToIndex } from './archive-index.ts';

const TIMES = 'Dates and clock times are local to each airport. createdAt is UTC.';

/** Runs every archived analysis on one view of a period, and stores the results with their manifest. */
export async function makeRun(
  stores: Stores,
  { dataset, period, ifChanged, stamp }: ArchiveRequest,
  version: string,
  onProgress: OnProgress,
): Promise<RunRow> {
  const data = await openPeriod(stores, { dataset, period, carrier: null });
  try {
    const label = formatPeriod(data.period);
    const seen = await data.fingerprint(version);
    const [latest] = ifChanged ? await listRuns(stores.bucket, dataset, label) : [];
    if (latest?.run.endsWith(seen)) {
      await addToIndex(stores.bucket, dataset, latest);
      return latest;
    }

    const row = { run: `${stamp}-${seen}`, period: label, createdAt: timeOf(stamp).toISOString() };
    const { files, tables, ...outcome } = await runCatalog(data, onProgress);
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
    await storeRun(stores.bucket, manifest, files, () => renderReport({ data, manifest, results: tables }));
    await addToIndex(stores.bucket, dataset, row);
    return row;
  } finally {
    await data.close();
  }
}

async function runCatalog(
  data: OpenPeriod,
  onProgress: OnProgress,
): Promise<Pick<RunManifest, 'results' | 'skipped'> & { files: Map<string, string>; tables: Map<string, Row[]> }> {
  const total = archiveEntries(data.kind).length;
  const files = new Map<string, string>();
  const tables = new Map<string, Row[]>();
  const results: RunManifest['results'] = [];
  const skipped: RunManifest['skipped'] = [];
  for await (const outcome of archiveOutcomes(data)) {
    if ('reason' in outcome) skipped.push(outcome);
    else {
      const { name, columns, rows } = outcome;
      tables.set(name, rows);
      const texts = Object.entries({
        [`${name}.csv`]: await csvText(columns, rows),
        [`${name}.json`]: await jsonText(columns, rows),
      });
      for (const [file, text] of texts) files.set(file, text);
      const hashes = Object.fromEntries(texts.map(([file, text]) => [file, sha256Of(text)]));
      results.push({ ...outcome, rows: rows.length, files: hashes });
    }
    onProgress(results.length + skipped.length, total);
  }
  return { files, tables, results, skipped };
}

function inputOf({ id }: Load, { month, flights, content, parquet, sources, report }: MonthManifest): RunInput {
  return {
    month,
    load: id,
    flights,
    rejected: rejectedIn(sources),
    content,
    parquet: { key: parquet.key, sha256: parquet.sha256 },
    sources: sources.map(({ name, key, size, sha256, rejected }) => ({ name, key, size, sha256, rejected })),
    tables: report.tables.flatMap(({ file, columns }) =>
      columns && sources.some(({ name }) => `${file}/`.startsWith(`${name}/`)) ? [{ file, columns }] : [],
    ),
  };
}
