import { join } from 'node:path';
import { checkZip } from '../../formats/check-zip.ts';
import { type Month, monthAt } from '../../model/calendar/month.ts';
import { FlightgraphError, messageOf } from '../../model/errors.ts';
import type { DownloadNote } from '../../model/exchange/outcome.ts';
import type { DownloadRequest, Scope } from '../../model/exchange/requests.ts';
import { enterDownload, mayBeAtBts, planDownloads, whyAbsent } from '../../model/ledger/download-plan.ts';
import type { Failure } from '../../model/ledger/ledger.ts';
import { btsUrl, fetchFromBts } from '../../sources/bts.ts';
import { keys } from '../../stores/bucket/keys.ts';
import { readLedger, updateLedger } from '../../stores/bucket/ledger.ts';
import type { ActivityContext } from '../context.ts';

export async function monthsToDownload(
  request: DownloadRequest & { undelivered: boolean },
  { stores }: ActivityContext,
): Promise<Month[]> {
  return planDownloads(await readLedger(stores.bucket, request.dataset), request, monthAt(new Date()));
}

/** Fetches one month's zip into raw/, unless it is there. */
export async function downloadMonth(
  { dataset, month, btsUrl: template }: DownloadRequest & { month: Month },
  { stores: { bucket, scratch }, btsUrl: workersTemplate, proxies, signal, onProgress }: ActivityContext,
): Promise<DownloadNote> {
  const key = keys.download(dataset, month);
  if (await bucket.head(key)) return 'already in raw/';
  const absent = whyAbsent(month, monthAt(new Date()));
  if (!mayBeAtBts(month, monthAt(new Date()))) return absent;
  const url = btsUrl(month, template ?? workersTemplate);
  return scratch.use(async (folder) => {
    const path = join(folder, 'download');
    const saved = await fetchFromBts(url, path, { proxies, signal, onProgress });
    if (!saved) return absent;
    try {
      await checkZip({ name: url.replace(/\?.*/, ''), path });
    } catch (error) {
      // BTS serves cut zips and error pages now and then, and the whole file on another try.
      throw error instanceof FlightgraphError ? new Error(messageOf(error), { cause: error }) : error;
    }
    await bucket.upload(key, path, saved.sha256, { signal });
    return 'downloaded';
  });
}

/** Keeps in the ledger which downloads failed, so that `status` shows them and the schedule asks again. */
export async function noteDownloads(
  { dataset, ended }: Scope & { ended: { month: Month; failure: Failure | null }[] },
  { stores }: ActivityContext,
): Promise<void> {
  await updateLedger(stores.bucket, dataset, (ledger) => {
    for (const { month, failure } of ended) enterDownload(ledger, month, failure);
  });
}
