import type { Airport, Route } from '../../model/network.ts';
import type { Row } from '../../model/row.ts';
import type { FlightScans, Turnarounds } from '../../model/scans.ts';
import { compareText } from '../../model/words.ts';
import { openDatabase } from './database.ts';
import { delaysStatement } from './delays-sql.ts';
import { countStatement, listingStatement, type FlightFiles } from './flights-sql.ts';
import { matchCountStatement, matchesStatement } from './matches-sql.ts';
import { routesStatement } from './routes-sql.ts';
import type { Statement } from './statement.ts';
import { turnaroundsStatement } from './turnarounds-sql.ts';

export interface ScanSource extends FlightFiles {
  /** Every airport of the files. Only `routes()` without a condition can do with fewer. */
  airports: readonly Airport[];
  spillFolder: string;
}

/** A batch of matches that is smaller than this is followed by one with more starting airports. */
const SMALL_BATCH_ROWS = 250_000;

export async function openFlightScans(source: ScanSource): Promise<FlightScans & { close(): void }> {
  const database = await openDatabase(source.airports, source.spillFolder);
  const count = async (statement: Statement): Promise<number> => Number((await database.rows(statement))[0]?.count);
  let turnarounds: Promise<Turnarounds[]> | undefined;

  return {
    routes: (where = null) => database.rows<Route>(routesStatement(source, where)),
    countFlights: (where) => count(countStatement(source, where)),
    delays: (keys, where) => database.rows(delaysStatement(source, keys, where)),
    turnarounds: () => (turnarounds ??= database.rows<Turnarounds>(turnaroundsStatement(source))),
    countMatches: (query) => count(matchCountStatement(source, query)),

    async *flights(query) {
      // In order of time each month is sorted alone, so the first row of a long period comes as soon as a month's.
      const parts = query.sort ? [source.files] : source.files.map((file) => [file]);
      for (const files of parts) yield* database.stream(listingStatement({ ...source, files }, query));
    },

    /** A sort shows nothing until it has seen every match, so they are made for a few starting airports at a time. */
    async *matches(query, edgeFields, limit) {
      const vertices = query.pattern.vertices.filter((name) => name !== null);
      const fields = [...vertices.map((of) => ({ of, name: 'code' })), ...edgeFields];
      const columns = [...vertices, ...edgeFields.map(({ of, name }) => `${of}.${name}`)];
      const named = (row: Row): Row => Object.fromEntries(columns.map((name, i) => [name, row[`c${i}`] ?? null]));
      const waiting = source.airports.map(({ code }) => code).sort(compareText);
      for (let size = 1; waiting.length > 0;) {
        const starts = waiting.splice(0, size);
        let rows = 0;
        for await (const chunk of database.stream(matchesStatement(source, query, { fields, starts, limit }))) {
          rows += chunk.length;
          yield chunk.map(named);
        }
        size = rows < SMALL_BATCH_ROWS ? size * 4 : Math.ceil(size / 2);
      }
    },

    close: () => database.close(),
  };
}
