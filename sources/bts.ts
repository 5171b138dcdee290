import { join } from 'node:path';
import { checkZip } from '../formats/check-whole.ts';
import { type Month, monthAt } from '../model/calendar/month.ts';
import type { Proxies } from '../model/connections.ts';
import { FlightgraphError, isUntrustedCertificate, messageOf } from '../model/errors.ts';
import { mayBeAtBts, planDownloads, whyAbsent } from '../model/ledger/download-plan.ts';
import { withoutQuery } from '../model/sources/address.ts';
import { type DownloadNote, outcomeRow, STATE_AFTER_DOWNLOAD } from '../model/workflow/outcome.ts';
import type { Transfer } from '../stores/bucket/bucket.ts';
import { keys } from '../stores/bucket/keys.ts';
import { readLedger } from '../stores/bucket/ledger.ts';
import { saveStream } from '../stores/disk/hashing.ts';
import { mapLimited } from '../util/async.ts';
import type { Source, SourceContext, SourceRequest } from './source.ts';
import { fetchThrough, proxyHint, rootCause } from './web.ts';

const BTS_URL =
  'https://transtats.bts.gov/PREZIP/On_Time_Reporting_Carrier_On_Time_Performance_1987_present_{YYYY}_{M}.zip';

/** A month's zip has about 30 MB. */
const MOST_BYTES = 2 ** 31;

/** BTS's monthly zips. An item's name is its month. */
export function btsSource(request: SourceRequest, context: SourceContext): Source {
  const { dataset, period, asOf, undelivered = true } = request;
  return {
    async findNew() {
      const ledger = await readLedger(context.stores.bucket, dataset);
      const months = planDownloads(ledger, { period, undelivered }, asOf ?? monthAt(new Date()));
      return { items: months.map((name, at) => ({ name, order: String(at).padStart(4, '0') })) };
    },
    copy: async (items) => ({
      months: await mapLimited(items, 1, async ({ name: month }) => {
        const note = await copyMonth(month, request, context);
        return outcomeRow(month, STATE_AFTER_DOWNLOAD[note], { note });
      }),
    }),
  };
}

/** Fetches one month's zip into raw/, unless it is there. */
async function copyMonth(
  month: Month,
  { dataset, period, btsUrl: asked }: SourceRequest,
  { stores: { bucket, scratch }, btsUrl: workersTemplate, proxies, signal, onProgress }: SourceContext,
): Promise<DownloadNote> {
  const key = keys.download(dataset, month);
  if (await bucket.head(key)) return 'already in raw/';
  const absent = whyAbsent(month, monthAt(new Date()));
  if (!mayBeAtBts(month, monthAt(new Date()))) return absent;
  // Only a schedule has no period. One that 0.2.0 installed has an address, which yields to the worker's.
  const url = btsUrl(month, (period ? undefined : workersTemplate) ?? templateOf(asked, workersTemplate));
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

/** A request names a mirror without its query, which only the worker knows. */
function templateOf(asked: string | undefined, workers: string | undefined): string | undefined {
  if (asked === undefined || asked === withoutQuery(workers)) return workers;
  if (/^https?:\/\/.*[^?]$/s.test(asked)) return asked;
  throw new FlightgraphError(
    `The worker does not know the mirror ${asked}. Give it the same FLIGHTGRAPH_BTS_URL as this command.`,
    'set-up',
  );
}

export function btsUrl(month: Month, template = BTS_URL): string {
  return template.replaceAll('{YYYY}', month.slice(0, 4)).replaceAll('{M}', String(Number(month.slice(5))));
}

/**
 * Saves what BTS serves at an address, or gives null when it has no such file. BTS can be very slow, so the only
 * deadline is that of `fetch`: five minutes without a byte.
 */
export async function fetchFromBts(
  url: string,
  path: string,
  { signal, onProgress, proxies }: Transfer & { proxies: Proxies },
): Promise<{ sha256: string } | null> {
  // The query is left out of messages, since a mirror's can hold a token.
  const shown = url.replace(/\?.*/, '');
  try {
    const response = await fetchThrough(proxies, url, { signal, headers: { 'accept-encoding': 'identity' } });
    const { status, body } = response;
    if (!response.ok || !body) {
      await body?.cancel();
      if (status === 404 || status === 410) return null;
      if (status >= 500 || status === 408 || status === 429) throw new Error(`the server answered HTTP ${status}`);
      throw new FlightgraphError(
        `${shown}: the server answered HTTP ${status}. Check FLIGHTGRAPH_BTS_URL, or fetch the file yourself and ingest it.${proxyHint(proxies)}`,
        'refused-by-server',
      );
    }
    const total = Number(response.headers.get('content-length') ?? 0);
    return await saveStream(body, path, signal, (bytes) => {
      if (bytes > MOST_BYTES)
        throw new FlightgraphError(
          `${shown}: the file is over 2 GB, which no month is. Check FLIGHTGRAPH_BTS_URL.`,
          'limit',
        );
      onProgress?.(bytes, total);
    });
  } catch (error) {
    if (error instanceof FlightgraphError || signal?.aborted) throw error;
    const cause = rootCause(error);
    if (isUntrustedCertificate(cause)) {
      throw new FlightgraphError(
        `${shown}: the server's certificate is not trusted (${messageOf(cause)}). If a proxy or a missing intermediate is the reason, put its certificate in a PEM file and start the worker again with NODE_EXTRA_CA_CERTS naming that file.`,
        'set-up',
      );
    }
    throw new Error(`${shown}: the download failed: ${messageOf(cause)}.${proxyHint(proxies)}`, { cause: error });
  }
}
