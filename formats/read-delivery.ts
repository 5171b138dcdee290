import type { OnProgress } from '../model/progress.ts';
import type { ReadOptions } from '../model/reading.ts';
import { flightKind } from './flights/kind.ts';
import { unknownAirportsWarnings } from './flights/unknown-airports.ts';
import { withJob, type Part } from './job.ts';
import type { AirportTable } from './reference/airport-table.ts';
import { readParts, type Reading } from './rows/read-parts.ts';

/** Raise it with any change that can make a file read as other rows. Work done by an older reader is then done again. */
export const READER_VERSION = 1;

export interface ReadRequest {
  parts: Part[];
  options: ReadOptions;
  airports: AirportTable;
  /** An empty folder, which the caller removes. The results are in it, and nothing is written anywhere else. */
  scratch: string;
  signal?: AbortSignal;
  onProgress?: OnProgress;
}

/**
 * Reads a delivery's files into one Parquet file a month and a CSV of rejected rows. A file that cannot be read throws
 * an InputError. Too many rejects set `report.refusal` instead, so that the rejects can still be kept.
 */
export function readDelivery(request: ReadRequest): Promise<Reading> {
  const { scratch, signal, options, airports } = request;
  return withJob({ scratch, signal, limits: options.limits }, async (job) => {
    const reading = await readParts(request, flightKind(airports), job);
    const paths = reading.months.map(({ path }) => path);
    reading.report.warnings.push(...(await unknownAirportsWarnings(paths, airports, job.database)));
    return reading;
  });
}
