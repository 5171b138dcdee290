import type { OnProgress } from '../model/exchange/progress.ts';
import type { ReadOptions } from '../model/records/reading.ts';
import { flightKind } from './flights/kind.ts';
import { withJob, type LocalFile } from './job.ts';
import type { AirportTable } from './flights/airport-table.ts';
import { readParts, type Reading } from './rows/read-parts.ts';
import { TRIP_KIND } from './trips/kind.ts';

/** Raise it with any change that can make a file read as other rows. Work done by an older reader is then done again. */
export const READER_VERSION = 2;

export interface ReadRequest {
  parts: LocalFile[];
  options: ReadOptions;
  airports: AirportTable;
  /** An empty folder, which the caller removes. The results are in it, and nothing is written anywhere else. */
  scratch: string;
  signal?: AbortSignal;
  onProgress?: OnProgress;
}

/**
 * Reads a delivery's flights or trips into one Parquet file a month and a CSV of rejected rows.
 * A file that cannot be read throws an InputError. Too many rejects set `report.refusal` instead, so that the rejects
 * can still be kept.
 */
export function readDelivery(request: ReadRequest): Promise<Reading> {
  const { scratch, signal, options, airports } = request;
  // Trips come first, since a bike's trip may call its ends origin and destination too.
  return withJob({ scratch, signal, limits: options.limits }, (job) =>
    readParts(request, [TRIP_KIND, flightKind(airports)], job),
  );
}
