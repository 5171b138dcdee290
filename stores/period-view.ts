// What an analysis is given, put together in one way whether the months are in the services or were read from files.
import { rm } from 'node:fs/promises';
import { partialNotice } from '../model/calendar/coverage.ts';
import { daysIn, describeMonths, type Month, monthsBetween } from '../model/calendar/month.ts';
import { formatPeriod, type Period, periodBefore } from '../model/calendar/period.ts';
import { FlightgraphError } from '../model/errors.ts';
import { type Kind, KINDS } from '../model/kinds.ts';
import { type Load, type LoadContents, sparesOf } from '../model/ledger/load.ts';
import type { Network, Place } from '../model/network/network.ts';
import type { StoredReference } from '../model/network/reference.ts';
import { completeRoutes, endsOf } from '../model/network/routes.ts';
import type { PeriodData } from '../model/query/period-data.ts';
import { runInputOf } from '../model/records/archive.ts';
import { fullDigestOf, partialIn, rowCountOf, tableColumns, tableRows } from '../model/records/clean-files.ts';
import { type MonthManifest, rejectedIn } from '../model/records/delivery.ts';
import {
  type MonthSpares,
  passedOver,
  type PeriodSpare,
  spareFields,
  spareNames,
  sparesOfPeriod,
} from '../model/records/spare-columns.ts';
import type { Question } from '../model/records/steps.ts';
import { mapLimited, once } from '../util/async.ts';
import { compareText, counted } from '../util/words.ts';
import { readMonthManifest } from './bucket/clean.ts';
import { areInRaw } from './bucket/raw-objects.ts';
import { readImportedReference } from './bucket/reference.ts';
import { readSteps } from './bucket/steps.ts';
import { carrierNames } from './disk/carrier-names.ts';
import { sha256Of } from './disk/hashing.ts';
import type { Scratch } from './disk/scratch.ts';
import type { Summaries } from './disk/summaries.ts';
import { publishedLoads } from './graph/loads.ts';
import { readSnapshot, type Snapshot } from './graph/snapshot.ts';
import { nodeCodes } from './parquet/place-codes.ts';
import { OPEN_SCANS } from './scans/kinds.ts';
import type { Stores } from './stores.ts';

type HeldMonth = LoadContents & Pick<Load, 'id' | 'month'>;

/** Where the months are kept. */
export interface MonthStore {
  /** Without `readsRoutes`, a store need not give the routes. They are then added up from Parquet, if they are asked for. */
  snapshot(period: Period | undefined, readsRoutes?: boolean): Promise<Snapshot<HeldMonth>>;
  /** The local path of a month's clean rows. */
  parquet(month: HeldMonth): Promise<string>;
  manifest(month: HeldMonth): Promise<MonthManifest>;
  reference(): Promise<StoredReference>;
  questions(): Promise<readonly Question[]>;
  /** Set by a store whose months an earlier release may have read: whether their files could be read again. */
  hasFilesOf?(manifest: MonthManifest): Promise<boolean>;
  summaries: Summaries;
  scratch: Scratch;
  /** Says that none of the period is here, and what is. */
  whyEmpty(period: Period | undefined): Promise<Error>;
}

interface ViewRequest {
  /** Absent for all months. */
  period: Period | undefined;
  carrier: string | null;
  readsRoutes?: boolean;
  /** Finding the spare columns can take a look at each month, and reading them from files takes longer. */
  withSpares?: boolean;
}

/** A period's data, with what a run has to say about where it came from. */
export interface OpenPeriod extends PeriodData {
  /** A sentence on each month that lacks days. */
  partialNotices(): Promise<string[]>;
  /** What was said of the months' files when they were read, each once. */
  readingWarnings(): Promise<string[]>;
  reference(): Promise<StoredReference>;
  /** Every header of the months' files. */
  headers(): Promise<string[]>;
  /** The full digest of each month. */
  digests: [Month, string][];
  other(period: Period): Promise<OpenPeriod>;
  previous(): Promise<OpenPeriod | null>;
  /** A digest of all that this view can give, apart from other periods. */
  fingerprint(version: string): Promise<string>;
  close(): Promise<void>;
}

/** One consistent view of a period. The caller closes it. */
export async function viewPeriod(store: MonthStore, request: ViewRequest): Promise<OpenPeriod> {
  const data = await findPeriod(store, request);
  if (!data) throw await store.whyEmpty(request.period);
  return data;
}

/** `isWanted` chooses among the months of the period. */
async function findPeriod(
  store: MonthStore,
  request: ViewRequest,
  isWanted?: (month: Month) => boolean,
): Promise<OpenPeriod | null> {
  const [whole, questions] = await Promise.all([
    store.snapshot(request.period, request.readsRoutes),
    store.questions(),
  ]);
  const snapshot = isWanted
    ? { ...whole, loads: whole.loads.filter(({ month }) => isWanted(month)), routes: null }
    : whole;
  const [first, last] = [snapshot.loads[0], snapshot.loads.at(-1)];
  if (!first || !last) return null;
  const period = request.period ?? { first: first.month, last: last.month };
  const kind = KINDS[first.kind];
  // A question can name any column.
  const spares = request.withSpares || questions.length > 0 ? await findSpares(store, kind, whole.loads) : [];
  const additions = { questions, fields: spareFields(kind, spares) };
  return viewOf(store, { ...request, period }, snapshot, { kind: kind.name, spares, additions });
}

async function findSpares(store: MonthStore, kind: Kind, loads: HeldMonth[]): Promise<PeriodSpare[]> {
  const months = await mapLimited(loads, 8, async (load): Promise<MonthSpares> => {
    const own = { month: load.month, kept: sparesOf(load), unread: [], isLost: false };
    if (load.hasAllSpares) return own;
    const manifest = await store.manifest(load);
    const headers = passedOver(kind, manifest.report.tables);
    if (headers?.length === 0) return own;
    const unread = headers && spareNames([...new Set(headers)], Object.keys(tableColumns(kind)));
    return { ...own, unread, isLost: (await store.hasFilesOf?.(manifest)) === false };
  });
  return sparesOfPeriod(kind, months);
}

function viewOf(
  store: MonthStore,
  request: ViewRequest & { period: Period },
  snapshot: Snapshot<HeldMonth>,
  { kind, spares, additions }: Pick<PeriodData, 'kind' | 'spares' | 'additions'>,
): OpenPeriod {
  const { period, carrier } = request;
  const { loads } = snapshot;
  const months = loads.map(({ month }) => month);
  const partialLoads = loads.filter(({ isPartial }) => isPartial);
  const span = monthsBetween(period.first, period.last);
  const closers: (() => Promise<void> | void)[] = [];

  const placesOf = (codes: Iterable<string>): Place[] => {
    const served = new Set(codes);
    return snapshot.places.filter(({ code }) => served.has(code)).sort((a, b) => compareText(a.code, b.code));
  };
  const localFiles = once(() => mapLimited(loads, 4, async (load) => ({ ...load, path: await store.parquet(load) })));
  const scans = once(async () => {
    const files = await localFiles();
    const spillFolder = await store.scratch.create();
    closers.push(() => rm(spillFolder, { recursive: true, force: true }));
    const codes = snapshot.routes
      ? endsOf(snapshot.routes)
      : (await mapLimited(files, 1, ({ path }) => nodeCodes({ kind: KINDS[kind], path, spillFolder }))).flat();
    const { summaries } = store;
    const opened = await OPEN_SCANS[kind]({ files, spares, places: placesOf(codes), carrier, spillFolder, summaries });
    closers.push(() => opened.close());
    return opened;
  });
  const network = once(async (): Promise<Network> => {
    const routes = (carrier === null ? snapshot.routes : null) ?? (await (await scans()).routes());
    const places = placesOf(endsOf(routes));
    return { places, routes: completeRoutes(routes, places, kind) };
  });
  const reference = once(() => store.reference());
  const manifests = once(() => mapLimited(loads, 8, async (load) => ({ load, manifest: await store.manifest(load) })));
  const closedWithThis = <T extends { close(): Promise<void> } | null>(other: T): T => {
    if (other) closers.push(() => other.close());
    return other;
  };
  const previous = once(async () =>
    closedWithThis(await findPeriod(store, { ...request, period: periodBefore(period) })),
  );

  return {
    kind,
    period,
    months,
    missingMonths: span.filter((month) => !months.includes(month)),
    partialMonths: partialLoads.map(({ month }) => month),
    carrier,
    columns: new Set(loads.flatMap(({ columns }) => columns)),
    spares,
    additions,
    monthsWith: (column) => loads.filter(({ columns }) => columns.includes(column)).map(({ month }) => month),
    network,
    scans,
    async rowsQuery(chosen, where, withTimes) {
      const files = await localFiles();
      const narrowed = where === null && carrier === null ? undefined : (await scans()).narrowed(where);
      const sql = tableRows(KINDS[kind], files, chosen, narrowed?.sql, withTimes ? snapshot.places : undefined);
      return { given: [], places: [], ...narrowed, sql, paths: files.map(({ path }) => path) };
    },
    statement: async (source) =>
      closedWithThis(await (await import('./sql/statement.ts')).openStatement(store.scratch, source)),
    others: once(async () =>
      closedWithThis(
        await findPeriod(
          store,
          { ...request, period: undefined, readsRoutes: false },
          (month) => !months.includes(month),
        ),
      ),
    ),
    async partialNotices() {
      return (await mapLimited(partialLoads, 8, (load) => store.manifest(load))).flatMap((manifest) => {
        const partial = partialIn(manifest);
        return partial ? [partialNotice(manifest.month, partial)] : [];
      });
    },
    readingWarnings: async () => [...new Set((await manifests()).flatMap(({ manifest }) => warningsOf(manifest)))],
    inputs: async () => (await manifests()).map(({ load, manifest }) => runInputOf(load.id, manifest)),
    reference,
    headers: async () =>
      (await manifests())
        .flatMap(({ manifest }) => manifest.report.tables.flatMap(({ columns }) => columns ?? []))
        .flatMap(({ used, unused, usualSpares = [] }) => [
          ...used.map(({ column }) => column),
          ...unused,
          ...usualSpares,
        ]),
    digests: loads.map((load) => [load.month, fullDigestOf(load)]),
    quality: async () =>
      (await manifests()).map(({ manifest }) => ({
        month: manifest.month,
        rows: rowCountOf(manifest),
        columns: manifest.quality,
      })),
    carrierNames: async () => carrierNames((await reference()).table.carriers, months),
    other: async (other) => closedWithThis(await viewPeriod(store, { ...request, period: other })),
    async *eachMonth() {
      for (const month of months) {
        const part = await viewPeriod(store, { ...request, period: { first: month, last: month } });
        const close = (): Promise<void> => part.close();
        // A reader may stop half-way, and then this view's own closing has to do it.
        closers.push(close);
        yield part;
        await close();
        closers.splice(closers.indexOf(close), 1);
      }
    },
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

/** A view of a dataset's published months. The caller closes it. */
export function openPeriod(
  stores: Stores,
  { dataset, ...view }: ViewRequest & { dataset: string },
): Promise<OpenPeriod> {
  return viewPeriod(publishedMonths(stores, dataset), view);
}

export function publishedMonths({ bucket, graph, parquet, summaries, scratch }: Stores, dataset: string): MonthStore {
  return {
    snapshot: (period, readsRoutes = true) => readSnapshot(graph, readsRoutes ? summaries : null, dataset, period),
    parquet: (load) => parquet.path(load.parquet),
    manifest: ({ month, reading }) => readMonthManifest(bucket, dataset, month, reading),
    reference: () => readImportedReference(bucket, dataset),
    questions: async () => (await readSteps(bucket, dataset)).questions,
    hasFilesOf: ({ sources }) => areInRaw(bucket, sources),
    summaries,
    scratch,
    async whyEmpty(period) {
      const loaded = await publishedLoads(graph, dataset);
      return new FlightgraphError(
        period && loaded.length > 0
          ? `Nothing of ${formatPeriod(period)} is loaded in the dataset "${dataset}". It has ${describeMonths(loaded.map(({ month }) => month))}.`
          : `Nothing${period ? ` of ${formatPeriod(period)}` : ''} is loaded in the dataset "${dataset}". Load a file with \`flightgraph ingest FILE\`, or name another dataset with --dataset.`,
        'nothing-loaded',
        { dataset, period: period ? formatPeriod(period) : null },
      );
    },
  };
}

/** What a reader of a month's figures should know of its files. That it is partial is told elsewhere. */
function warningsOf(manifest: MonthManifest): string[] {
  const { month, days, totals, sources, report } = manifest;
  const [rejected, all] = [rejectedIn(sources), daysIn(month)];
  const lacksDays = !totals && !partialIn(manifest) && days.length > 0 && days.length < all;
  return [
    ...(lacksDays ? [`${month} has rows on ${days.length} of its ${all} days.`] : []),
    ...(rejected > 0 ? [`${counted(rejected, 'row')} in the files of ${month} could not be used.`] : []),
    ...report.warnings,
  ];
}
