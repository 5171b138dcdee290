import type { Statement } from '../../duckdb/database.ts';
import type { Condition, Field } from '../../model/query/condition.ts';
import { type MatchQuery, namedPairs, type Pattern } from '../../model/query/scans.ts';
import { sqlName } from '../../util/sql.ts';
import { cellSql, fieldSql, fromEdges, HAS_BOTH_ENDS, PLACE_COLUMNS, type Edges } from './edges-sql.ts';
import { conditionSql, limitSql, statement, type Bind } from './statement.ts';

type Owned = Pick<Field, 'of' | 'name'>;

/** The rows of each edge are grouped by what the join needs of them, and the groups' sizes are multiplied. */
export function matchCountStatement(edges: Edges, query: MatchQuery): Statement {
  // No field's name begins with a space.
  const product = ['1::HUGEINT', ...query.pattern.edges.map((_, edge) => `e${edge}." weight"`)].join(' * ');
  return statement((bind) => {
    const join = new PatternJoin(query.pattern);
    return `SELECT coalesce(sum(${product}), 0)::DOUBLE AS count ${join.fromSql(edges, query, [], true, bind)}`;
  });
}

/** The matches whose first vertex is one of `starts`. Column i holds `fields[i]`, under the name `ci`. */
export function matchesStatement(
  edges: Edges,
  query: MatchQuery,
  { fields, starts, limit }: { fields: readonly Owned[]; starts: readonly string[]; limit?: number },
): Statement {
  return statement((bind) => {
    const join = new PatternJoin(query.pattern);
    const cells = fields.map((field) => join.fieldSql(field));
    const inStarts = `${join.codeSql(0)} IN (${starts.map((code) => bind(code, 'place')).join(', ')})`;
    return `
      SELECT ${fields.map(({ name }, index) => `${cellSql(name, cells[index] ?? '')} AS c${index}`).join(', ')}
      ${join.fromSql(edges, query, [inStarts], false, bind)}
      ORDER BY ${[...new Set([join.codeSql(0), ...cells])].join(', ')} ${limitSql(limit, bind)}`;
  });
}

/** Writes a pattern as a join of the tables e0, e1… for its edges and v0, v1… for its places, each with only the columns in use. */
class PatternJoin {
  readonly #pattern: Pattern;
  readonly #edgeColumns: Set<string>[];
  readonly #placeTables = new Set<number>();

  constructor(pattern: Pattern) {
    this.#pattern = pattern;
    this.#edgeColumns = pattern.edges.map(() => new Set());
  }

  codeSql(vertex: number): string {
    const [end] = this.#endsAt(vertex);
    return end ? this.#edgeSql(...end) : `v${vertex}.code`;
  }

  fieldSql({ of, name }: Owned): string {
    const edge = this.#pattern.edges.findIndex((term) => term.name === of);
    if (edge >= 0) return this.#edgeSql(edge, name);
    const vertex = this.#pattern.vertices.indexOf(of ?? '');
    const column = Object.keys(PLACE_COLUMNS).find((candidate) => candidate === name);
    if (vertex < 0 || column === undefined) throw new Error(`The pattern has no field ${of ?? ''}.${name}.`);
    if (column === 'code') return this.codeSql(vertex);
    this.#placeTables.add(vertex);
    return `v${vertex}.${column}`;
  }

  /** The FROM and WHERE clauses. Call it last: it selects the columns that were asked for before. */
  fromSql(edges: Edges, query: MatchQuery, extra: string[], grouped: boolean, bind: Bind): string {
    // A row without both ends is no edge of the graph.
    const from = (where: Condition | null): string => `${fromEdges(edges, where, bind)} AND ${HAS_BOTH_ENDS}`;
    const conditions = [...extra, conditionSql(query.where, (field) => this.fieldSql(field), bind)];
    const tables: string[] = [];
    for (const vertex of this.#pattern.vertices.keys()) {
      const ends = this.#endsAt(vertex);
      for (const end of ends.slice(1)) conditions.push(`${this.codeSql(vertex)} = ${this.#edgeSql(...end)}`);
      if (ends.length === 0) {
        conditions.push(
          `v${vertex}.code IN (SELECT unnest([origin, destination]) ${from(null)} GROUP BY origin, destination)`,
        );
      } else if (this.#placeTables.has(vertex)) conditions.push(`v${vertex}.code = ${this.codeSql(vertex)}`);
      else continue;
      tables.push(`places v${vertex}`);
    }
    for (const { source, target } of this.#pattern.absent) {
      const same = (end: string, vertex: number | null): string =>
        vertex === null ? 'true' : `r.${end} = ${this.codeSql(vertex)}`;
      conditions.push(`NOT EXISTS (
        FROM (SELECT DISTINCT origin, destination ${from(null)}) r
        WHERE ${same('origin', source)} AND ${same('destination', target)})`);
    }
    if (query.distinct) {
      for (const [a, b] of namedPairs(this.#pattern)) conditions.push(`${this.codeSql(a)} <> ${this.codeSql(b)}`);
    }
    for (const [edge, names] of this.#edgeColumns.entries()) {
      const columns = [...names].map((name) => `${fieldSql(edges, name)} AS ${sqlName(name)}`);
      const rows = `SELECT ${[...columns, '1 AS " weight"'].join(', ')} ${from(query.edgeFilters[edge] ?? null)}`;
      const groups = `SELECT ${[...[...names].map(sqlName), 'count(*) AS " weight"'].join(', ')} FROM (${rows}) GROUP BY ALL`;
      tables.push(`(${grouped ? groups : rows}) e${edge}`);
    }
    return `FROM ${tables.join(', ')} WHERE ${conditions.join(' AND ')}`;
  }

  #endsAt(vertex: number): [edge: number, column: string][] {
    return this.#pattern.edges.flatMap(({ source, target }, edge) => {
      const columns = [...(source === vertex ? ['origin'] : []), ...(target === vertex ? ['destination'] : [])];
      return columns.map((column): [number, string] => [edge, column]);
    });
  }

  #edgeSql(edge: number, name: string): string {
    this.#edgeColumns[edge]?.add(name);
    return `e${edge}.${sqlName(name)}`;
  }
}
