import { isCancellation, upsertMemo } from '@temporalio/workflow';
import { type Outcome, type OutcomeRow, outcomeRow, STATE_AFTER_DOWNLOAD } from '../model/exchange/outcome.ts';
import { DOWNLOAD_STAGE } from '../model/exchange/progress.ts';
import { type DownloadRequest, downloadRequest } from '../model/exchange/requests.ts';
import { activities } from './activities.ts';
import { causeOf, conclude } from './failures.ts';
import { checkRequest } from './requests.ts';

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
      failures = 0;
    } catch (error) {
      if (isCancellation(error)) throw error;
      rows.push(failed(causeOf(error)));
      failures++;
    }
  }
  return rows;
}
