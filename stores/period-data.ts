import { rm } from 'node:fs/promises';
import { describeMonths, type Month, monthsBetween } from '../model/calendar/month.ts';
import { formatPeriod, type Period, periodBefore } from '../model/calendar/period.ts';
import { FlightgraphError } from '../model/errors.ts';
import type { KindName } from '../model/kinds.ts';
import type { Load } from '../model/ledger/load.ts';
import type { Network, Place, Route } from '../model/network/network.ts';
import type { StoredReference } from '../model/network/reference.ts';
import { combineRoutes } from '../model/network/routes.ts';
import type { PeriodData } from '../model/query/period-data.ts';
import type { MonthManifest } from '../model/records/delivery.ts';
import { mapLimited } from '../util/map-limited.ts';
import { once } from '../util/once.ts';
import { compareText } from '../util/words.ts';
import { readMonthManifest } from './bucket/clean.ts';
import { readImportedReference } from './bucket/reference.ts';
import { sha256Of } from './disk/hashing.ts';
import { listLoads } from './graph/loads.ts';
import { readSnapshot, type Snapshot } from './graph/snapshot.ts';
import { nodeCodes } from './parquet/place-codes.ts';
import { OPEN_SCANS } from './scans/kinds.ts';
import type { Stores } from './stores.ts';

export interface PeriodRequest {
  dataset: string;
  /** Absent for everything loaded. */
  period: Period | undefined;
  carrier: string | null;
}

/** A period's data, with what an archive run has to say about where it came from. */
export interface OpenPeriod extends PeriodData {
  period: Period;
  missingMonths: Month[];
  manifests(): Promise<{ load: Load; manifest: MonthManifest }[]>;
  reference(): Promise<StoredReference>;
  previous(): Promise<OpenPeriod | null>;
  /** A digest of all that this view can give, apart from other periods. */
  fingerprint(version: string): Promise<string>;
  close(): Promise<void>;
}

/** One consistent view of a period. The caller closes it. */
export async function openPeriod(stores: Stores, request: PeriodRequest): Promise<OpenPeriod> {
  const data = await findPeriod(stores, request);
  if (data) return data;
  const { dataset, period } = request;
  const loaded = (await listLoads(stores.graph, dataset)).filter(({ state }) => state === 'published');
  throw new FlightgraphError(
    period && loaded.length > 0
      ? `Nothing of ${formatPeriod(period)} is loaded in the dataset "${dataset}". It has ${describeMonths(loaded.map(({ month }) => month))}.`
      : `Nothing${period ? ` of ${formatPeriod(period)}` : ''} is loaded in the dataset "${dataset}". Load a file with \`flightgraph ingest FILE\`, or name another dataset with --dataset.`,
  );
}

async function findPeriod(stores: Stores, request: PeriodRequest): Promise<OpenPeriod | null> {
  const snapshot = await readSnapshot(stores.graph, request.dataset, request.period);
  const [first, last] = [snapshot.loads[0], snapshot.loads.at(-1)];
  if (!first || !last) return null;
  const period = request.period ?? { first: first.month, last: last.month };
  return viewOf(stores, { ...request, period }, first.kind, snapshot);
}

function endsOf(routes: Route[]): string[] {
  return routes.flatMap(({ origin, destination }) => [origin, destination]);
}

function viewOf(
  stores: Stores,
  request: PeriodRequest & { period: Period },
  kind: KindName,
  snapshot: Snapshot,
): OpenPeriod {
  const { dataset, period, carrier } = request;
  const { loads } = snapshot;
  const months = loads.map(({ month }) => month);
  const span = monthsBetween(period.first, period.last);
  const closers: (() => Promise<void> | void)[] = [];

  const placesOf = (codes: string[]): Place[] => {
    const served = new Set(codes);
    return snapshot.places.filter(({ code }) => served.has(code)).sort((a, b) => compareText(a.code, b.code));
  };
  const networkOf = (routes: Route[]): Network => {
    const places = placesOf(endsOf(routes));
    return { places, routes: combineRoutes(routes, places, kind) };
  };
  const scans = once(async () => {
    const fileOf = async ({ month, parquet }: Load): Promise<{ month: Month; path: string }> => {
      return { month, path: await stores.parquet.path(parquet) };
    };
    const files = await mapLimited(loads, 4, fileOf);
    const spillFolder = await stores.scratch.create();
    closers.push(() => rm(spillFolder, { recursive: true, force: true }));
    const codes = snapshot.routes
      ? endsOf(snapshot.routes)
      : (await mapLimited(files, 1, ({ path }) => nodeCodes(path, spillFolder))).flat();
    const opened = await OPEN_SCANS[kind]({ files, places: placesOf(codes), carrier, spillFolder });
    closers.push(() => opened.close());
    return opened;
  });
  const network = once(async () => {
    const stored = carrier === null ? snapshot.routes : null;
    return networkOf(stored ?? (await (await scans()).routes()));
  });
  const reference = once(() => readImportedReference(stores.bucket, dataset));
  const manifests = once(() =>
    mapLimited(loads, 8, async (load) => ({
      load,
      manifest: await readMonthManifest(stores.bucket, dataset, load.month, load.reading),
    })),
  );
  const closedWithThis = <T extends OpenPeriod | null>(other: T): T => {
    if (other) closers.push(() => other.close());
    return other;
  };
  const previous = once(async () =>
    closedWithThis(await findPeriod(stores, { ...request, period: periodBefore(period) })),
  );

  return {
    kind,
    period,
    months,
    missingMonths: span.filter((month) => !months.includes(month)),
    carrier,
    columns: new Set(loads.flatMap(({ columns }) => columns)),
    network,
    scans,
    manifests,
    reference,
    quality: async () =>
      (await manifests()).map(({ manifest: { month, flights, quality } }) => ({ month, flights, columns: quality })),
    carrierNames: async () => new Map((await reference()).table.carriers.map(({ code, name }) => [code, name])),
    other: async (other) => closedWithThis(await openPeriod(stores, { ...request, period: other })),
    previous,
    async fingerprint(version) {
      const inputs = loads.map(({ month, reading, content }) => [month, reading, content]);
      // A later month can move a station or give it another name.
      const places = placesOf(snapshot.routes ? endsOf(snapshot.routes) : snapshot.places.map(({ code }) => code));
      return sha256Of(JSON.stringify([version, inputs, places, (await reference()).version]));
    },
    async close() {
      for (const close of closers.splice(0).reverse()) await close();
    },
  };
}
