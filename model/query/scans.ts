import type { Route } from '../network/network.ts';
import type { Condition } from './condition.ts';
import type { RowsQuery } from './sql-statement.ts';
import type { Row } from './table.ts';

/** A parsed motif. Its terms refer to places by their index in `vertices`. */
export interface Pattern {
  /** The places' names. Each `()` outside a negation is a vertex of its own, with no name. */
  vertices: (string | null)[];
  edges: EdgeTerm[];
  /** Edges that must not exist. A null end stands for any place. */
  absent: { source: number | null; target: number | null }[];
  /** The names of places and edges, in the order of their first use. */
  names: string[];
}

export interface EdgeTerm {
  name: string | null;
  source: number;
  target: number;
}

/** Each pair of named vertices: those that `--distinct` keeps apart. */
export function namedPairs({ vertices }: Pattern): [number, number][] {
  const named = vertices.flatMap((name, vertex) => (name === null ? [] : [vertex]));
  return named.flatMap((a) => named.filter((b) => b > a).map((b): [number, number] => [a, b]));
}

export interface ListQuery {
  /** Names of the kind's edge fields. Dates come as YYYY-MM-DD. */
  fields: readonly string[];
  where: Condition | null;
  /** Missing values come last. Ties, and all rows without this, go by month, time of departure and `fields`. */
  sort?: { field: string; descending: boolean };
  /** A hint: more rows may come. */
  limit?: number;
}

/** A motif in which each edge is a single row of the files, not a route. */
export interface MatchQuery {
  pattern: Pattern;
  distinct: boolean;
  /** For each edge of the pattern, a condition on that edge alone, whose fields have no `of`. */
  edgeFilters: (Condition | null)[];
  /** The conditions on places and between edges. */
  where: Condition | null;
}

/** What can be asked of the single edges of any kind, answered from a period's Parquet files. */
export interface EdgeScans {
  /**
   * Sorted by origin and destination. A distance is the largest reported, and never derived.
   * Rows without both ends are left out, and a sum that the kind does not have is null.
   */
  routes(where?: Condition | null): Promise<Route[]>;
  /** The same a few at a time, since a city has a million. */
  routeChunks(where?: Condition | null): AsyncIterable<Route[]>;
  /** Works out now, for each month, what an archive run will ask of it. */
  summarise(): Promise<void>;
  list(query: ListQuery): AsyncIterable<Row[]>;
  count(where: Condition | null): Promise<number>;
  /** A table expression like `rowsWithSpares` for the rows that meet a condition, for another database to run. */
  narrowed(where: Condition | null): Pick<RowsQuery, 'sql' | 'given' | 'places'>;
  /** Writes the rows that have both ends to a Parquet file, with the ends as `src` and `dst`. Gives their number. */
  copyEdges(path: string): Promise<number>;
  countMatches(query: MatchQuery): Promise<number>;
  /**
   * Sorted matches with a code for each named place, and the given fields of named edges, as in `ab.date`.
   * `limit` is a hint: more rows may come.
   */
  matches(query: MatchQuery, fields: readonly { of: string; name: string }[], limit?: number): AsyncIterable<Row[]>;
}
