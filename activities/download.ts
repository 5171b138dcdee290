import { join } from 'node:path';
import { checkZip } from '../formats/check-zip.ts';
import { messageOf, FlightgraphError } from '../model/errors.ts';
import { addMonths, type Month, monthsBetween } from '../model/calendar/month.ts';
import type { DownloadRequest } from '../model/exchange/requests.ts';
import { btsUrl, fetchFromBts, FIRST_MONTH } from '../sources/bts.ts';
import { keys } from '../stores/bucket/keys.ts';
import { readLedger } from '../stores/bucket/ledger.ts';
import type { Stores } from '../stores/stores.ts';
import { stage } from './stage.ts';

/** BTS publishes a month about two months late. A recent one that it lacks is no fault. */
const RECENT_MONTHS = 6;

export type Downloaded = 'downloaded' | 'already in raw/' | 'not published yet' | 'not at BTS';

export interface DownloadActivities {
  /** The months to ask BTS for. With `undelivered`, only those that the ledger lacks. */
  monthsToDownload: (request: DownloadRequest & { undelivered: boolean }) => Promise<Month[]>;
  downloadMonth: (request: DownloadRequest & { month: Month }) => Promise<Downloaded>;
}

export function downloadActivities({ bucket, scratch }: Stores, defaultUrl: string | undefined): DownloadActivities {
  const thisMonth = (): Month => new Date().toISOString().slice(0, 7);
  return {
    monthsToDownload: stage(async ({ dataset, period, undelivered }) => {
      const { months } = await readLedger(bucket, dataset);
      const delivered = Object.keys(months)
        .filter((month) => months[month]?.accepted)
        .sort();
      if (period)
        return monthsBetween(period.first, period.last).filter((month) => !(undelivered && delivered.includes(month)));
      const newest = delivered.at(-1) ?? addMonths(thisMonth(), -RECENT_MONTHS - 1);
      return monthsBetween(addMonths(newest, 1), addMonths(thisMonth(), -1));
    }),

    downloadMonth: stage(async ({ dataset, month, btsUrl: template }, transfer) => {
      const key = keys.download(dataset, month);
      if (await bucket.head(key)) return 'already in raw/';
      if (month < FIRST_MONTH) return 'not at BTS';
      if (month >= thisMonth()) return 'not published yet';
      const url = btsUrl(month, template ?? defaultUrl);
      const absent = month >= addMonths(thisMonth(), -RECENT_MONTHS) ? 'not published yet' : 'not at BTS';
      return scratch.use(async (folder) => {
        const path = join(folder, 'download');
        const saved = await fetchFromBts(url, path, transfer);
        if (!saved) return absent;
        try {
          await checkZip({ name: url.replace(/\?.*/, ''), path });
        } catch (error) {
          // BTS serves cut zips and error pages now and then, and the whole file on another try.
          throw error instanceof FlightgraphError ? new Error(messageOf(error), { cause: error }) : error;
        }
        await bucket.upload(key, path, saved.sha256, { signal: transfer.signal });
        return 'downloaded';
      });
    }),
  };
}
