import { DuckDBInstance } from '@duckdb/node-api';
import { ON_TIME_MINUTES } from '../../model/flight.ts';
import type { Month } from '../../model/month.ts';
import type { Airport, Route } from '../../model/network.ts';
import type { FlightScans } from '../../model/scans.ts';
import { duckdbSettings, sqlFile } from '../../model/sql.ts';

export interface ScanSource {
  /** Local clean Parquet files, ascending by month. */
  files: readonly { month: Month; path: string }[];
  airports: readonly Airport[];
  carrier: string | null;
  spillFolder: string;
}

export async function openFlightScans(source: ScanSource): Promise<FlightScans & { close(): void }> {
  const instance = await DuckDBInstance.create(':memory:', duckdbSettings(source.spillFolder));
  const connection = await instance.connect();
  return {
    async routes() {
      const result = await connection.runAndReadAll(
        `SELECT origin, destination, count(*)::DOUBLE AS flights, max(distance) AS distance, false AS distanceDerived,
           sum(cancelled::INTEGER)::DOUBLE AS cancelled, sum(diverted::INTEGER)::DOUBLE AS diverted,
           sum(distance)::DOUBLE AS totalDistance,
           sum(departureDelay)::DOUBLE AS departureDelaySum, nullif(count(departureDelay), 0)::DOUBLE AS departureDelayCount,
           sum(arrivalDelay)::DOUBLE AS arrivalDelaySum, nullif(count(arrivalDelay), 0)::DOUBLE AS arrivalDelayCount,
           sum((arrivalDelay < ${ON_TIME_MINUTES})::INTEGER)::DOUBLE AS onTime
         FROM read_parquet([${source.files.map(({ path }) => sqlFile(path)).join(', ')}], hive_partitioning = false)
         ${source.carrier === null ? '' : 'WHERE carrier = $1'}
         GROUP BY origin, destination ORDER BY origin, destination`,
        source.carrier === null ? [] : [source.carrier],
      );
      return result.getRowObjects() as unknown as Route[];
    },
    close() {
      connection.closeSync();
      instance.closeSync();
    },
  };
}
