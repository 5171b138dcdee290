import { isCancellation, patched, upsertMemo, workflowInfo } from '@temporalio/workflow';
import type { Month } from '../model/calendar/month.ts';
import type { Failure } from '../model/ledger/ledger.ts';
import { type Outcome, outcomeRow, type OutcomeRow, STATE_AFTER_DOWNLOAD } from '../model/workflow/outcome.ts';
import { DOWNLOAD_STAGE } from '../model/workflow/progress.ts';
import { downloadRequest, type DownloadRequest } from '../model/workflow/requests.ts';
import { activities, PATCHES } from './activities.ts';
import { causeOf, checkRequest, conclude } from './failures.ts';

/** After this many failures in a row the server is taken to be down, and the remaining months are not asked for. */
const FAILURES_IN_A_ROW = 3;

/** Fetches BTS's monthly zips into raw/. */
export async function download(request: DownloadRequest): Promise<Outcome> {
  checkRequest(downloadRequest, request);
  return conclude({ months: await downloadMonths(request, false) });
}

/** One month at a time, out of courtesy to a slow public server. */
export async function downloadMonths(request: DownloadRequest, undelivered: boolean): Promise<OutcomeRow[]> {
  const rows: OutcomeRow[] = [];
  const ended: { month: Month; failure: Failure | null }[] = [];
  let failures = 0;
  for (const month of await activities('find the months to download').monthsToDownload({ ...request, undelivered })) {
    const failed = (error: string): OutcomeRow => outcomeRow(month, 'failed', { stage: DOWNLOAD_STAGE, error });
    if (failures >= FAILURES_IN_A_ROW) {
      rows.push(
        failed(
          `${month} was not asked for, after ${failures} downloads in a row had failed. Run the command again later.`,
        ),
      );
      continue;
    }
    upsertMemo({ subject: month, stage: DOWNLOAD_STAGE });
    try {
      const note = await activities(`download ${month}`).downloadMonth({ ...request, month });
      rows.push(outcomeRow(month, STATE_AFTER_DOWNLOAD[note], { note }));
      ended.push({ month, failure: null });
      failures = 0;
    } catch (error) {
      if (isCancellation(error)) throw error;
      rows.push(failed(causeOf(error)));
      ended.push({
        month,
        failure: { stage: DOWNLOAD_STAGE, error: causeOf(error), workflowId: workflowInfo().workflowId },
      });
      failures++;
    }
  }
  if (ended.length > 0 && patched(PATCHES.noteDownloads)) {
    // The bucket may be the very thing that is down, and the rows tell what failed all the same.
    const { noteDownloads } = activities('note the downloads', { maximumAttempts: 3 });
    await noteDownloads({ dataset: request.dataset, ended }).catch(() => undefined);
  }
  return rows;
}
