import type { Month } from '../calendar/month.ts';
import type { Period } from '../calendar/period.ts';
import type { KindName } from '../kinds.ts';
import type { Network } from '../network/network.ts';
import type { RunInput } from '../records/archive.ts';
import type { ColumnQuality } from '../records/reading.ts';
import type { PeriodSpare, SpareColumn } from '../records/spare-columns.ts';
import type { Additions } from './analysis.ts';
import type { Condition } from './condition.ts';
import type { EdgeScans } from './scans.ts';
import type { OpenStatement, RowsQuery, StatementSource } from './sql-statement.ts';

/**
 * What an analysis is given: one consistent view of a period's published loads. Each part is fetched on first use.
 * Code that is only ever given one kind names that kind's `Scans`.
 */
export interface PeriodData<Scans extends EdgeScans = EdgeScans> {
  kind: KindName;
  period: Period;
  /** The loaded months of the period, ascending. Never empty. */
  months: Month[];
  /** The months of the period that are not loaded. */
  missingMonths: Month[];
  /** Those of `months` that lack days. */
  partialMonths: Month[];
  /** Set when the data is narrowed to one carrier. */
  carrier: string | null;
  /** The clean columns that have at least one value in the period. */
  columns: ReadonlySet<string>;
  /** Empty unless the period was opened with them. */
  spares: readonly PeriodSpare[];
  /** The dataset's own analyses and fields. */
  additions: Additions;
  /** The months in which a clean column has a value. Those with the column `flights` hold totals. */
  monthsWith(column: string): Month[];
  network(): Promise<Network>;
  /** Costs far more than the network: it fetches the period's Parquet files and starts DuckDB. */
  scans(): Promise<Scans>;
  /** A query for the single rows that meet a condition, with these spare columns. `withTimes` adds the kind's zoned times. */
  rowsQuery(spares: readonly SpareColumn[], where: Condition | null, withTimes?: boolean): Promise<RowsQuery>;
  /** It is closed when its rows have been read, or with the period. */
  statement(source: StatementSource): Promise<OpenStatement>;
  /** Which files each month came from. */
  inputs(): Promise<RunInput[]>;
  /** Each month's missing and bad values, over all carriers. */
  quality(): Promise<{ month: Month; rows: number; columns: ColumnQuality[] }[]>;
  /** Carriers' names by code, for those that BTS or an imported table lists. */
  carrierNames(): Promise<ReadonlyMap<string, string>>;
  /** Another period of the same dataset and carrier. Throws when none of it is loaded. */
  other(period: Period): Promise<PeriodData>;
  /** All other months of the dataset, or null if it has none. */
  others(): Promise<PeriodData | null>;
  /** Each of `months` alone. One is closed when the next is asked for. */
  eachMonth(): AsyncIterable<PeriodData>;
  /** The equally long period just before this one, or null when none of it is loaded. */
  previous(): Promise<PeriodData | null>;
}
