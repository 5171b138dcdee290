import { type ArchiveEntry, runCatalog } from '../analysis/running/archive.ts';
import { VERSION } from '../infra/package.ts';
import { formatPeriod } from '../model/calendar/period.ts';
import type { OnProgress } from '../model/workflow/progress.ts';
import type { ReportInput } from '../report/archived-run.ts';
import type { OpenPeriod } from '../stores/period-view.ts';

/** What a report reads, worked out in this process and stored nowhere. */
export async function unarchivedRun(
  data: OpenPeriod,
  title: string,
  onProgress: OnProgress,
  entries?: ArchiveEntry[],
): Promise<ReportInput> {
  const { tables, ...outcomes } = await runCatalog(data, onProgress, entries);
  const manifest = {
    run: null,
    version: VERSION,
    dataset: title,
    period: formatPeriod(data.period),
    createdAt: new Date().toISOString(),
    missingMonths: data.missingMonths,
    referenceVersion: (await data.reference()).version,
    inputs: await data.inputs(),
    ...outcomes,
  };
  return { data, manifest, results: tables };
}
