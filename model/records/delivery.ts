import type { Versioned } from './format-version.ts';
import type { KindName } from '../kinds.ts';
import type { MonthSummary, ReadingReport, ReadOptions } from './reading.ts';

/** One file of a delivery. An upload knows its hash; an object that another program put there has only an ETag. */
export interface Part {
  key: string;
  name: string;
  sha256?: string;
  etag?: string;
}

/** The files of one `ingest` or `upload` with their flags, or one object found in raw/. It never changes. */
export interface Delivery extends Versioned {
  id: string;
  dataset: string;
  parts: Part[];
  read: ReadOptions;
  /** False for an upload, whose months wait for a backfill or the schedule. */
  load: boolean;
  force: boolean;
  /** Null leaves each month as it is. */
  routesOnly: boolean | null;
}

export interface StoredObject {
  key: string;
  size: number;
  sha256: string;
}

export interface PinnedPart extends StoredObject {
  name: string;
  etag: string;
}

export interface PartRead extends PinnedPart {
  rejected: number;
}

/** A rejected row may have no month, so a month counts all that were rejected in its files. */
export function rejectedIn(sources: readonly Pick<PartRead, 'rejected'>[]): number {
  return sources.reduce((sum, { rejected }) => sum + rejected, 0);
}

interface ReadingIdentity extends Versioned {
  /** A digest of the parts, the flags, the reader's version and the reference version. */
  reading: string;
  kind: KindName;
  readerVersion: number;
  referenceVersion: string;
  options: ReadOptions;
  sources: PartRead[];
  report: ReadingReport;
  rejects: StoredObject | null;
}

/** The result of transforming a delivery. Deliveries of the same files with the same flags share one. */
export interface ReadingManifest extends ReadingIdentity {
  months: Omit<MonthSummary, 'quality' | 'places'>[];
}

/** One month of a reading. Its `sources` are only those with rows of the month. */
export interface MonthManifest extends ReadingIdentity, MonthSummary {
  parquet: StoredObject;
}
