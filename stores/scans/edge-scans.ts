import { Database, type Statement } from '../../duckdb/database.ts';
import type { Place, Route } from '../../model/network/network.ts';
import type { Literal } from '../../model/query/condition.ts';
import type { Row } from '../../model/query/table.ts';
import type { EdgeScans } from '../../model/query/scans.ts';
import { compareText } from '../../util/words.ts';
import type { Summaries } from '../disk/summaries.ts';
import {
  copyStatement,
  countStatement,
  eachMonthOf,
  fromEdges,
  listingStatement,
  PLACE_COLUMNS,
  type Edges,
} from './edges-sql.ts';
import { matchCountStatement, matchesStatement } from './matches-sql.ts';
import { SQL_TYPES } from './statement.ts';

export interface ScanInput extends Omit<Edges, 'table'> {
  /** Every place of the files. Only `routes()` without a condition can do with fewer. */
  places: readonly Place[];
  spillFolder: string;
  /** Given only if what a file's path holds never changes. */
  summaries?: Summaries;
}

export type Closable<Scans> = Scans & { close(): void };

/** A batch of matches that is smaller than this is followed by one with more starting places. */
const SMALL_BATCH_ROWS = 250_000;

/** The database in which a period is scanned. */
export async function openDatabase({ places, spillFolder }: ScanInput): Promise<Database> {
  const database = await Database.open(spillFolder);
  await database.createTable('places', PLACE_COLUMNS, places);
  return database;
}

/** The scans that are the same for every kind. */
export function edgeScans(
  database: Database,
  edges: Edges,
  places: readonly Place[],
  routeChunks: EdgeScans['routeChunks'],
): Closable<Omit<EdgeScans, 'summarise'>> {
  const count = async (statement: Statement): Promise<number> => Number((await database.all(statement))[0]?.count);
  return {
    routeChunks,
    async routes(where) {
      const routes: Route[] = [];
      for await (const chunk of routeChunks(where)) routes.push(...chunk);
      return routes;
    },
    count: (where) => count(countStatement(edges, where)),
    narrowed(where) {
      const given: Literal[] = [];
      const from = fromEdges(
        edges,
        where,
        (value, type) => `(SELECT v${given.push(value)} FROM given)::${SQL_TYPES[type]}`,
      );
      return { sql: `(SELECT f.* ${from})`, given, places };
    },
    copyEdges: (path) => database.execute(copyStatement(edges, path)),
    countMatches: (query) => count(matchCountStatement(edges, query)),

    async *list(query) {
      // In order of time each month is sorted alone, so the first row of a long period comes as soon as a month's.
      for (const part of query.sort ? [edges] : eachMonthOf(edges))
        yield* database.stream(listingStatement(part, query));
    },

    /** A sort shows nothing until it has seen every match, so they are made for a few starting places at a time. */
    async *matches(query, edgeFields, limit) {
      const vertices = query.pattern.vertices.filter((name) => name !== null);
      const fields = [...vertices.map((of) => ({ of, name: 'code' })), ...edgeFields];
      const columns = [...vertices, ...edgeFields.map(({ of, name }) => `${of}.${name}`)];
      const named = (row: Row): Row => Object.fromEntries(columns.map((name, i) => [name, row[`c${i}`] ?? null]));
      const waiting = places.map(({ code }) => code).sort(compareText);
      for (let size = 1; waiting.length > 0;) {
        const starts = waiting.splice(0, size);
        let rows = 0;
        for await (const chunk of database.stream(matchesStatement(edges, query, { fields, starts, limit }))) {
          rows += chunk.length;
          yield chunk.map(named);
        }
        size = rows < SMALL_BATCH_ROWS ? size * 4 : Math.ceil(size / 2);
      }
    },

    close: () => database.close(),
  };
}
