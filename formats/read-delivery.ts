import type { Month } from '../model/calendar/month.ts';
import type { ImportedReference } from '../model/network/reference.ts';
import type { ReadingManifest } from '../model/records/delivery.ts';
import type { ReadOptions } from '../model/records/reading.ts';
import type { OnProgress } from '../model/workflow/progress.ts';
import type { LocalFile } from './containers/local-file.ts';
import { KIND_FORMATS } from './kinds.ts';
import { type Reading, readParts } from './rows/read-parts.ts';
import type { RowKind } from './rows/row-kind.ts';
import type { SampledTable } from './tables/file-table.ts';
import { withWorkspace } from './workspace.ts';

/** Raise it with any change that can make a file read as other rows. Work done by an older reader is then done again. */
const READER_VERSION = 7;

type ReadingVersions = Pick<ReadingManifest, 'readerVersion' | 'referenceVersion'>;

export interface ReadRequest {
  parts: LocalFile[];
  options: ReadOptions;
  /** The dataset's reference lists. */
  imported: ImportedReference;
  /** An empty folder, which the caller removes. The results are in it, and nothing is written anywhere else. */
  scratch: string;
  /** For a quick look: leaves the spare columns out of the clean rows, and lets those come in any order. */
  skipsSpares?: boolean;
  signal?: AbortSignal;
  onProgress?: OnProgress;
  /** Is shown each table before its columns are chosen. */
  onTable?: (table: SampledTable) => void;
  /** The clean files of what a month had before the delivery. A topic's updates have to find their rows there. */
  rowsBefore?: (month: Month) => Promise<string[]>;
}

/**
 * Reads a delivery's rows into one Parquet file a month and a CSV of rejected rows.
 * A file that cannot be read throws an InputError. Too many rejects set `report.refusal` instead, so that the rejects
 * can still be kept.
 */
export async function readDelivery(request: ReadRequest): Promise<Reading> {
  const { scratch, signal, options, imported, skipsSpares } = request;
  const kinds = await rowKinds(imported);
  const { limits, encoding, sheet } = options;
  return withWorkspace({ scratch, signal, limits, encoding, sheet, skipsSpares }, (workspace) =>
    readParts(request, kinds, workspace),
  );
}

/** With a delivery's files and flags, these identify its reading: while they stay, so do the clean rows. */
export async function readingVersions(imported: ImportedReference): Promise<ReadingVersions> {
  const kinds = await rowKinds(imported);
  return { readerVersion: READER_VERSION, referenceVersion: kinds.map((kind) => kind.referenceVersion).join('') };
}

function rowKinds(imported: ImportedReference): Promise<RowKind[]> {
  return Promise.all(Object.values(KIND_FORMATS).map((format) => format.rows(imported)));
}
