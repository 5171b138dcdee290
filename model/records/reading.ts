import type { Month } from '../calendar/month.ts';
import type { Place } from '../network/network.ts';

/** The flags that change what a file reads as. They are recorded with the delivery. */
export interface ReadOptions {
  /** The month of a file without dates; on a dated file, the one month to keep. */
  month?: Month;
  /** Settles dates such as 01/02/2024 where the file does not. */
  dateOrder?: 'month-first' | 'day-first';
  /** The percentage of rejected rows above which nothing is published. Default 1. */
  maxRejects?: number;
  limits?: Partial<ReadLimits>;
}

/** Bounds that keep a damaged or hostile file from exhausting a worker. */
export interface ReadLimits {
  unpackedBytes: number;
  lineBytes: number;
  columns: number;
  zipMembers: number;
}

/** Every row read is in exactly one of the other four counts. */
export interface RowCounts {
  read: number;
  accepted: number;
  rejected: number;
  /** Rows of other months than the one that `--month` selects. */
  otherMonths: number;
  /** Rows of a part that has the same clean rows as an earlier part. */
  repeated: number;
}

/** One table that was read: a file, or a member of a zip. */
export interface TableReport extends RowCounts {
  file: string;
  layout: string;
  /** Whole sentences, one for each thing that was inferred: encoding, date order, a stand-in column. */
  guesses: string[];
}

export interface ColumnQuality {
  column: string;
  /** Whether any table of the month has this column. */
  inFile: boolean;
  /** Values that the file left empty or lacks. */
  missing: number;
  /** Values that could not be read and became null. */
  bad: number;
}

export interface MonthSummary {
  month: Month;
  /** Which of the delivery's parts have rows of the month, by position. */
  parts: number[];
  /** The number of rows, whether they are flights or trips. */
  flights: number;
  /** The rows that have both ends, and so are in the graph. Every flight has. */
  edges: number;
  /** The stations of the month's trips as the files describe them, sorted by code. Empty for flights. */
  places: Place[];
  /** The days of the month that have a row, ascending. Empty when the rows have no day. Stray trips do not count. */
  days: number[];
  /** A digest of the clean rows that ignores their order. Equal digests mean the same flights. */
  content: string;
  /** True when the month has under 1% of the rows of its file's largest month. Never for trips. */
  stray: boolean;
  /** Set when the delivery's parts largely repeat each other's flights: a clause that names the parts. */
  overlap: string | null;
  quality: ColumnQuality[];
}

/** What the reader found in a delivery, apart from its months. */
export interface ReadingReport extends RowCounts {
  tables: TableReport[];
  /** Whole sentences, such as the airports that no reference table knows. */
  warnings: string[];
  /** Set when too many rows were rejected: a whole message. Nothing of such a delivery is published. */
  refusal: string | null;
}

export const DEFAULT_MAX_REJECTS = 1;

/** A year of BTS's widest files is about 3 GB in 12 members, with 120 columns and lines under 3 KB. */
export const DEFAULT_LIMITS: ReadLimits = {
  unpackedBytes: 16_384 * 1024 * 1024,
  lineBytes: 1024 * 1024,
  columns: 1000,
  zipMembers: 1000,
};
