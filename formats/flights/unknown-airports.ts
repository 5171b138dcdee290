import { counted, listSome } from '../../util/words.ts';
import type { Database } from '../../duckdb/database.ts';
import type { AirportTable } from './airport-table.ts';

/** Names the airports of clean flights that no reference table knows. */
export async function unknownAirportsWarnings(
  flights: string,
  airports: AirportTable,
  database: Database,
): Promise<string[]> {
  const unknown: string[] = [];
  const query = `SELECT origin AS code FROM ${flights} UNION SELECT destination FROM ${flights} ORDER BY code`;
  for await (const chunk of database.streamLists<[string]>(query)) {
    unknown.push(...chunk.map(([code]) => code).filter((code) => !airports.knows(code)));
  }
  if (unknown.length === 0) return [];
  return [
    `No reference table knows ${counted(unknown.length, 'airport')}: ${listSome(unknown, 10)}. ` +
      'No flight is lost. Add names and coordinates with `flightgraph reference`.',
  ];
}
