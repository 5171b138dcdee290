import type { Proxies, SourceConnections } from '../model/connections.ts';
import type { Outcome } from '../model/workflow/outcome.ts';
import type { OnProgress } from '../model/workflow/progress.ts';
import type { BackfillRequest } from '../model/workflow/requests.ts';
import type { Stores } from '../stores/stores.ts';

/** Something that a source has and the dataset lacks. */
export interface SourceItem {
  name: string;
  /** Sorts as the items do. A backfill that continues as new goes on after the last that it tried. */
  order: string;
}

/** A place that data is fetched from. It is only read: how far the dataset has come is kept in the bucket. */
export interface Source<Item extends SourceItem = SourceItem> {
  /** What is new, in the order in which to copy it, with sentences on what has to wait or cannot be read. Nothing is written. */
  findNew(): Promise<{ items: Item[]; notices?: string[]; refusals?: string[] }>;
  /** Puts items into raw/, for a backfill to read. It can safely run twice. An item that fails by itself is a row. */
  copy(items: Item[]): Promise<Outcome>;
  close?(): Promise<void> | void;
}

export type SourceRequest = Pick<
  BackfillRequest,
  'dataset' | 'period' | 'asOf' | 'btsUrl' | 'refresh' | 'match' | 'read' | 'append'
> & {
  /** Leaves out the months that have a delivery, where a source knows the months of its items. */
  undelivered?: boolean;
};

/** What a worker lends to a source. */
export interface SourceContext {
  stores: Pick<Stores, 'bucket' | 'scratch'>;
  sources: SourceConnections;
  btsUrl: string | undefined;
  proxies: Proxies;
  signal: AbortSignal;
  onProgress: OnProgress;
}
