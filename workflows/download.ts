import { CancellationScope, isCancellation, patched, workflowInfo } from '@temporalio/workflow';
import type { Month } from '../model/calendar/month.ts';
import type { Failure } from '../model/ledger/ledger.ts';
import { type Outcome, outcomeRow, type OutcomeRow, STATE_AFTER_DOWNLOAD } from '../model/workflow/outcome.ts';
import { DOWNLOAD_STAGE } from '../model/workflow/progress.ts';
import { downloadRequest, type DownloadRequest } from '../model/workflow/requests.ts';
import { activities, PATCHES } from './activities.ts';
import { causeOf, checkRequest } from './failures.ts';
import { formatPeriod } from '../model/calendar/period.ts';
import { Job, runJob } from './job.ts';

/** After this many failures in a row the server is taken to be down, and the remaining months are not asked for. */
const FAILURES_IN_A_ROW = 3;

const NEW_FILE: (OutcomeRow['note'] | undefined)[] = ['downloaded', 'changed at BTS'];

/** Fetches BTS's monthly zips into raw/. */
export async function download(request: DownloadRequest): Promise<Outcome> {
  checkRequest(downloadRequest, request);
  const subject = `downloads of ${request.period ? formatPeriod(request.period) : 'all'}`;
  return runJob(request, { whole: { kind: 'backfill', subject, again: request } }, async (job) => ({
    months: await downloadMonths(job, request, false),
  }));
}

/** One month at a time, out of courtesy to a slow public server. `onFile` is awaited after each new file, and told how many months are asked for. */
export async function downloadMonths(
  job: Job,
  request: DownloadRequest & Failure['flags'],
  undelivered: boolean,
  onFile?: (months: number) => Promise<void>,
): Promise<OutcomeRow[]> {
  const { dataset, routesOnly, append, read } = request;
  const failureOf = (error: string): Failure => {
    return { stage: DOWNLOAD_STAGE, error, workflowId: workflowInfo().workflowId, flags: { routesOnly, append, read } };
  };
  const rows: OutcomeRow[] = [];
  const ended: { month: Month; failure: Failure | null }[] = [];
  let failures = 0;
  job.display?.running('find the months to download');
  const months = await activities('find the months to download').monthsToDownload({ ...request, undelivered });
  for (const month of months) {
    let failure: Failure | null = null;
    if (failures >= FAILURES_IN_A_ROW) {
      failure = failureOf(`${month} was not asked for, after ${failures} downloads in a row had failed.`);
    } else {
      job.show({ subject: month, stage: DOWNLOAD_STAGE });
      try {
        const note = await activities(`download ${month}`).downloadMonth({ ...request, month });
        rows.push(outcomeRow(month, STATE_AFTER_DOWNLOAD[note], { note }));
        failures = 0;
      } catch (error) {
        if (isCancellation(error)) break;
        failure = failureOf(causeOf(error));
        failures++;
      }
      await job.settle({ kind: 'download', subject: month, again: request }, failure);
    }
    if (failure) rows.push(outcomeRow(month, 'failed', { stage: DOWNLOAD_STAGE, error: failure.error }));
    ended.push({ month, failure });
    if (NEW_FILE.includes(rows.at(-1)?.note)) await onFile?.(months.length);
  }
  if (ended.length > 0 && patched(PATCHES.noteDownloads)) {
    // The bucket may be the very thing that is down, and the rows tell what failed all the same.
    const { noteDownloads } = activities('note the downloads', { maximumAttempts: 3 });
    await CancellationScope.nonCancellable(() => noteDownloads({ dataset, ended })).catch(() => undefined);
  }
  return rows;
}
