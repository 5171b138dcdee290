import type { Month } from '../calendar/month.ts';
import { FlightgraphError } from '../errors.ts';
import { type KindName, KINDS } from '../kinds.ts';
import { SUMS_VERSION } from '../network/routes.ts';
import { filledColumns, fullDigestOf, holdsTotals, partialIn } from '../records/clean-files.ts';
import type { MonthManifest } from '../records/delivery.ts';
import { joinSpares, passedOver, type SpareColumn } from '../records/spare-columns.ts';
import { digestToLoad, entryOf } from './entries.ts';
import type { AcceptedMonth, Ledger, MonthEntry } from './ledger.ts';

/** A load is written, then published, then replaced. One that will never be published is abandoned. */
type LoadState = 'loading' | 'published' | 'replaced' | 'abandoned';

/** One attempt to put a month into the graph: the properties of a `Load` node. */
export interface Load {
  id: string;
  dataset: string;
  month: Month;
  state: LoadState;
  kind: KindName;
  /** The reading whose month manifest describes the flights. */
  reading: string;
  content: string;
  fullContent?: string;
  /** The key of the Parquet file, which ends in its SHA-256. */
  parquet: string;
  /** The clean columns that have a value. */
  columns: string[];
  /** The spare columns as JSON, since a property cannot be a map. Read them with `sparesOf`. */
  spares?: string;
  /** Set unless an earlier release, which kept no spare columns, read some of the month. */
  hasAllSpares?: boolean;
  /** What its single edges carry beyond the kind's own properties, as JSON. Read them with `carriedBy`. */
  properties?: string;
  /** Set when one of its places has got another time zone since its edges got their zoned times. */
  hasOldZones?: boolean;
  /** The month's flights or trips. A row of totals counts for as many as it stands for. */
  flights: number;
  /** Those of them that have both ends. The ROUTEs add up to this, and so do the edges of a full load. */
  edges: number;
  /** How many ROUTEs it has in the graph. */
  routes: number;
  /** The SUMS_VERSION of those ROUTEs, once they are published. */
  sumsVersion?: number;
  /** Whether the month lacks days. Its manifest says which. */
  isPartial?: boolean;
  /** Always set on a month of totals. */
  routesOnly: boolean;
  batchSize: number;
  /** The markers: the numbers of the batches that are committed. */
  batches: number[];
  /** The same for ROUTEs that are written ahead of publishing. */
  routeBatches?: number[];
  /** The fencing token. Only the attempt that drew the latest one can commit a batch. */
  fence: number;
}

/** What a load is opened with. */
export type LoadContents = Pick<
  Load,
  | 'kind'
  | 'reading'
  | 'content'
  | 'fullContent'
  | 'parquet'
  | 'columns'
  | 'spares'
  | 'hasAllSpares'
  | 'properties'
  | 'flights'
  | 'edges'
  | 'isPartial'
  | 'routesOnly'
  | 'batchSize'
>;

/** Whether a load has what the ledger asks for. A full load satisfies routes-only, and not the reverse. */
export function satisfies(load: Load, entry: MonthEntry): boolean {
  const hasEnough = entry.routesOnly || !load.routesOnly || holdsTotals(load);
  return entry.removed === null && fullDigestOf(load) === digestToLoad(entry) && hasEnough;
}

export const sparesOf = ({ spares = '[]' }: Pick<Load, 'spares'>): SpareColumn[] => JSON.parse(spares) as SpareColumn[];

/** The spare columns of several months together. Most months have the very same. */
export function sparesOver(loads: readonly Pick<Load, 'spares'>[]): SpareColumn[] {
  return joinSpares([...new Set(loads.map(({ spares }) => spares))].map((spares) => sparesOf({ spares })));
}

export const hasCurrentSums = ({ sumsVersion }: Load): boolean => sumsVersion === SUMS_VERSION;

export function batchCount({ edges, batchSize, routesOnly }: Load): number {
  return routesOnly ? 0 : Math.ceil(edges / batchSize);
}

/** The edges of the batches that have a marker, and of `more` batches since. */
export function committedEdges({ batches, batchSize, edges }: Load, more = 0): number {
  return Math.min((batches.length + more) * batchSize, edges);
}

/**
 * Neo4j needs about 2 KB for each ROUTE that a transaction writes or deletes. Up to this many, a month's ROUTEs change in the
 * transaction that publishes it. More are written before that transaction, and deleted after it.
 */
export const MOST_ROUTES_AT_ONCE = 25_000;

/** Larger batches outlive Neo4j's young generation, and are slower for it: 20,000 lines take about 15% longer. */
const BATCH_SIZE = 10_000;

interface Wanted {
  kind: KindName;
  accepted: AcceptedMonth;
  routesOnly: boolean;
}

type MonthDecision =
  { action: 'remove' } | ({ action: 'load' } & Wanted) | ({ action: 'keep'; published: Load } & Wanted);

/** What the graph needs in order to agree with the ledger on one month. `isOutdated` is said of the published load's single edges. */
export function decideMonth(
  ledger: Ledger,
  month: Month,
  published: Load | undefined,
  { redo, isOutdated }: { redo?: boolean; isOutdated?: boolean } = {},
): MonthDecision {
  const { kind, dataset } = ledger;
  const entry = ledger.months[month];
  if (entry?.removed) return { action: 'remove' };
  if (!entry?.accepted || !kind) {
    throw new FlightgraphError(
      `The dataset "${dataset}" has no accepted delivery of ${month}. Ingest a file of that month.`,
      'no-such-month',
      { dataset, month },
    );
  }
  const { accepted } = entry;
  if (!published || !satisfies(published, entry) || redo)
    return { action: 'load', kind, accepted, routesOnly: entry.routesOnly };
  const { routesOnly } = published;
  return isOutdated
    ? { action: 'load', kind, accepted, routesOnly }
    : { action: 'keep', kind, accepted, published, routesOnly };
}

/** A month that is worked on has not failed. One that keeps its flights is not routes-only, which a rebuild must know. */
export function enterDecision(ledger: Ledger, month: Month, decision: MonthDecision, published?: Load): void {
  const entry = entryOf(ledger, month);
  entry.told ??= { digest: published ? fullDigestOf(published) : (entry.planned ?? null), changes: 0 };
  entry.failure = null;
  entry.planned = decision.action === 'remove' ? null : fullDigestOf(decision.accepted);
  if (decision.action === 'remove' || entry.accepted?.delivery !== decision.accepted.delivery) return;
  entry.routesOnly &&= decision.routesOnly;
}

/** A month of totals has no single edges to load, whatever was asked for. */
export function contentsOf(manifest: MonthManifest, askedRoutesOnly: boolean): LoadContents {
  const { kind, reading, content, fullContent, flights, edges, parquet } = manifest;
  const columns = filledColumns(manifest);
  const routesOnly = askedRoutesOnly || holdsTotals({ columns });
  return {
    kind,
    reading,
    content,
    fullContent,
    flights,
    edges,
    parquet: parquet.key,
    columns,
    spares: manifest.spares && JSON.stringify(manifest.spares),
    hasAllSpares: passedOver(KINDS[kind], manifest.report.tables)?.length === 0 || undefined,
    isPartial: partialIn(manifest) !== undefined,
    routesOnly,
    batchSize: BATCH_SIZE,
  };
}
