import { join } from 'node:path';
import { checkZip } from '../formats/check-whole.ts';
import { type Month, monthAt } from '../model/calendar/month.ts';
import { stampOf } from '../model/calendar/time.ts';
import type { Proxies } from '../model/connections.ts';
import { FlightgraphError, isUntrustedCertificate, messageOf } from '../model/errors.ts';
import { mayBeAtBts, monthsToRefresh, planDownloads, whyAbsent } from '../model/ledger/download-plan.ts';
import { withoutQuery } from '../model/sources/address.ts';
import { type DownloadNote, outcomeRow, STATE_AFTER_DOWNLOAD } from '../model/workflow/outcome.ts';
import type { Bucket, Transfer } from '../stores/bucket/bucket.ts';
import { keepValidators, newestDownloads, readValidators, type Validators } from '../stores/bucket/downloads.ts';
import { keys } from '../stores/bucket/keys.ts';
import { readLedger } from '../stores/bucket/ledger.ts';
import { saveStream, sha256Of } from '../stores/disk/hashing.ts';
import { mapLimited } from '../util/async.ts';
import type { Source, SourceContext, SourceRequest } from './source.ts';
import { fetchThrough, proxyHint, rootCause } from './web.ts';

const BTS_URL =
  'https://transtats.bts.gov/PREZIP/On_Time_Reporting_Carrier_On_Time_Performance_1987_present_{YYYY}_{M}.zip';

/** A month's zip has about 30 MB. */
const MOST_BYTES = 2 ** 31;

/** BTS's monthly zips. An item's name is its month. */
export function btsSource(request: SourceRequest, context: SourceContext): Source {
  const { dataset, period, asOf, refresh, undelivered = true } = request;
  return {
    async findNew() {
      const { bucket } = context.stores;
      const [ledger, fetched] = await Promise.all([readLedger(bucket, dataset), newestDownloads(bucket, dataset)]);
      const lacking = planDownloads(
        ledger,
        { period, undelivered: undelivered && !refresh },
        asOf ?? monthAt(new Date()),
      );
      const months = new Set([...lacking, ...((period ?? asOf) ? [] : monthsToRefresh(ledger, [...fetched.keys()]))]);
      return { items: [...months].map((name, at) => ({ name, order: String(at).padStart(4, '0') })) };
    },
    copy: async (items) => ({
      months: await mapLimited(items, 1, async ({ name: month }) => {
        const note = await copyMonth(month, request, context);
        return outcomeRow(month, STATE_AFTER_DOWNLOAD[note], { note });
      }),
    }),
  };
}

/** Fetches one month's zip into raw/. One that is there is asked for again only by a schedule or a refresh, and is never replaced. */
async function copyMonth(
  month: Month,
  { dataset, period, refresh, btsUrl: asked }: SourceRequest,
  { stores: { bucket, scratch }, btsUrl: workersTemplate, proxies, signal, onProgress }: SourceContext,
): Promise<DownloadNote> {
  const earlier = (await newestDownloads(bucket, dataset)).get(month);
  // A new file would bring a removed month back.
  const isRemoved = async (): Promise<boolean> => Boolean((await readLedger(bucket, dataset)).months[month]?.removed);
  if (earlier && ((period && !refresh) || (await isRemoved()))) return 'already in raw/';
  const absent = whyAbsent(month, monthAt(new Date()));
  if (!mayBeAtBts(month, monthAt(new Date()))) return absent;
  // Only a schedule has no period. One that 0.2.0 installed has an address, which yields to the worker's.
  const url = btsUrl(month, (period ? undefined : workersTemplate) ?? templateOf(asked, workersTemplate));
  const stored = earlier === undefined ? undefined : await hashOf(bucket, earlier);
  const [address, known] = [
    sha256Of(url.replace(/\?.*/, '')).slice(0, 16),
    await readValidators(bucket, dataset, month),
  ];
  return scratch.use(async (folder) => {
    const path = join(folder, 'download');
    const validators = known?.sha256 === stored && known?.address === address ? known : undefined;
    const saved = await fetchFromBts(url, path, { proxies, signal, onProgress, validators });
    if (!saved) return earlier ? 'already in raw/' : absent;
    if (saved === 'not modified') return 'unchanged at BTS';
    try {
      await checkZip({ name: url.replace(/\?.*/, ''), path });
    } catch (error) {
      // BTS serves cut zips and error pages now and then, and the whole file on another try.
      throw error instanceof FlightgraphError ? new Error(messageOf(error), { cause: error }) : error;
    }
    const { sha256, etag, lastModified } = saved;
    if (sha256 !== stored)
      await bucket.upload(keys.download(dataset, month, earlier && stampOf(Date.now())), path, sha256, { signal });
    await keepValidators(bucket, dataset, month, { sha256, address, etag, lastModified });
    return sha256 === stored ? 'unchanged at BTS' : earlier ? 'changed at BTS' : 'downloaded';
  });
}

/** A copy of the bucket may have lost the hash that was noted with the object. */
async function hashOf(bucket: Bucket, key: string): Promise<string | undefined> {
  const found = (await bucket.head(key))?.sha256 ?? (await bucket.hash(key));
  return typeof found === 'string' ? found : found?.sha256;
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
  { signal, onProgress, proxies, validators }: Transfer & { proxies: Proxies; validators?: Validators },
): Promise<Omit<Validators, 'address'> | 'not modified' | null> {
  // The query is left out of messages, since a mirror's can hold a token.
  const shown = url.replace(/\?.*/, '');
  try {
    const headers = {
      'accept-encoding': 'identity',
      ...(validators?.etag && { 'if-none-match': validators.etag }),
      ...(validators?.lastModified && { 'if-modified-since': validators.lastModified }),
    };
    const response = await fetchThrough(proxies, url, { signal, headers });
    const { status, body } = response;
    if (status === 304 && validators) return 'not modified';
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
    const saved = await saveStream(body, path, signal, (bytes) => {
      if (bytes > MOST_BYTES)
        throw new FlightgraphError(
          `${shown}: the file is over 2 GB, which no month is. Check FLIGHTGRAPH_BTS_URL.`,
          'limit',
        );
      onProgress?.(bytes, total);
    });
    const header = (name: string): string | undefined => response.headers.get(name) ?? undefined;
    return { ...saved, etag: header('etag'), lastModified: header('last-modified') };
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
