import type { Database, Statement } from '../../duckdb/database.ts';
import type { Month } from '../../model/calendar/month.ts';
import type { Kind } from '../../model/kinds.ts';
import { COUNT_COLUMN } from '../../model/network/network.ts';
import { allOf, type Condition } from '../../model/query/condition.ts';
import type { ListQuery } from '../../model/query/scans.ts';
import { rowsWithSpares, spareSql } from '../../model/records/clean-files.ts';
import { type SpareColumn, storedSpare } from '../../model/records/spare-columns.ts';
import { mapLimited } from '../../util/async.ts';
import { sqlFile, sqlName, sqlText } from '../../util/sql.ts';
import type { Summaries } from '../disk/summaries.ts';
import { type Bind, conditionSql, limitSql, type PendingSql, statement } from './statement.ts';

/** How a kind's clean Parquet file is read. Each row goes by the name `f`. */
export interface EdgeTable {
  kind: Kind;
  fields: ReadonlyMap<string, string>;
  /** The fields that are looked up in `places`, each with the field that holds the place's code. */
  lookedUp: ReadonlyMap<string, string>;
  /** Joins that the fields need. */
  joins: string;
  /** The fields that put a month's rows in order of time. */
  timeOrder: readonly string[];
}

/** The rows that a scan covers. */
export interface Edges {
  table: EdgeTable;
  /** Local clean Parquet files, ascending by month, each with its columns that have a value. */
  files: readonly { month: Month; path: string; columns: readonly string[] }[];
  carrier: string | null;
  /** The further fields that a condition can name. */
  spares?: readonly SpareColumn[];
}

export function eachMonthOf(edges: Edges): Edges[] {
  return edges.files.map((file) => ({ ...edges, files: [file] }));
}

/** Each month as its summaries see it. A statement names its summary, so it must not depend on how the period was opened. */
export function summarisedMonths(edges: Edges): Edges[] {
  return eachMonthOf({ ...edges, spares: [] });
}

/** The table `places`, which fields can look into. */
export const PLACE_COLUMNS = {
  code: 'VARCHAR',
  name: 'VARCHAR',
  city: 'VARCHAR',
  state: 'VARCHAR',
  country: 'VARCHAR',
  latitude: 'DOUBLE',
  longitude: 'DOUBLE',
};

export const HAS_BOTH_ENDS = 'f.origin IS NOT NULL AND f.destination IS NOT NULL';

export function fieldSql({ table, spares }: Edges, name: string): string {
  const spare = spares?.find((each) => each.name === name);
  const sql =
    table.fields.get(name) ??
    (spare && spareSql({ ...spare, type: spare.type === 'BIGINT' ? 'DOUBLE' : spare.type }, 'f.'));
  if (sql === undefined) throw new Error(`The scans have no field ${name}.`);
  return sql;
}

/** The FROM and WHERE clauses. A row's month is its file's: a row may have no date, or a stray one. */
export function fromEdges(edges: Edges, where: Condition | null, bind: Bind): string {
  const { files, carrier, table, spares = [] } = edges;
  const ofCarrier: Condition | null =
    carrier === null
      ? null
      : { kind: 'compare', field: { name: 'carrier', type: 'text' }, operator: '=', other: carrier };
  return `FROM ${rowsWithSpares(table.kind, spares, files)} f ${table.joins}
    WHERE ${conditionSql(allOf([ofCarrier, where]), ({ name }) => fieldSql(edges, name), bind)}`;
}

/** A select list that gives each field under its own name. */
export function selectFields(edges: Edges, names: readonly string[]): string {
  return names.map((name) => `${fieldSql(edges, name)} AS ${sqlName(name)}`).join(', ');
}

/** A field's value in a form that leaves DuckDB as a plain cell. */
export function cellSql(name: string, sql: string): string {
  return name === 'date' ? `${sql}::VARCHAR` : sql;
}

/** The select list of a result. */
export function selectCells(edges: Edges, names: readonly string[]): string {
  return names.map((name) => `${cellSql(name, fieldSql(edges, name))} AS ${sqlName(name)}`).join(', ');
}

export function countStatement(edges: Edges, where: Condition | null): Statement {
  return statement((bind) => `SELECT count(*)::DOUBLE AS count ${fromEdges(edges, where, bind)}`);
}

/** Sorting by every selected field leaves ties only between equal rows, so threads cannot change the bytes. */
export function listingStatement(edges: Edges, { fields, where, sort, limit }: ListQuery): Statement {
  const { timeOrder, lookedUp, joins } = edges.table;
  const month = edges.files.length > 1 ? ['month'] : [];
  const order = [...new Set([...(sort ? [sort.field] : []), ...month, ...timeOrder, ...fields])]
    .filter((name, index, all) => !all.slice(0, index).some((earlier) => earlier === lookedUp.get(name)))
    .map((name) => `${fieldSql(edges, name)} ${name === sort?.field && sort.descending ? 'DESC' : 'ASC'} NULLS LAST`)
    .join(', ');
  return statement((bind) => {
    const sorted = `${fromEdges(edges, where, bind)} ORDER BY ${order}`;
    const first = limitSql(limit, bind);
    // Looking up the places of every row would cost twenty times as much as choosing the first rows.
    return `SELECT ${selectCells(edges, fields)} ${first ? `FROM (SELECT f.* ${sorted} ${first}) f ${joins} ORDER BY ${order}` : sorted}`;
  });
}

export function copyStatement(edges: Edges, path: string): Statement {
  const isOwn = `name NOT IN ('origin', 'destination', '${COUNT_COLUMN}') AND NOT starts_with(name, '${storedSpare('')}')`;
  return statement(
    (bind) => `COPY (
      SELECT origin AS src, destination AS dst, COLUMNS(lambda name: ${isOwn})
      FROM (SELECT f.* ${fromEdges(edges, null, bind)} AND ${HAS_BOTH_ENDS})
    ) TO ${sqlText(path)} (FORMAT parquet)`,
  );
}

/** Runs a query on each month that has no summary of it yet, and gives a table expression for the rows of all months. */
export async function summaryTables(
  database: Database,
  edges: Edges,
  summaries: Summaries,
  queryOf: (month: Edges) => PendingSql,
): Promise<string> {
  const paths = await mapLimited(summarisedMonths(edges), 1, (month) => {
    const query = statement(queryOf(month));
    return summaries.table(query, (path) =>
      database.execute({ ...query, sql: `COPY (${query.sql}) TO ${sqlText(path)} (FORMAT parquet)` }),
    );
  });
  return `read_parquet([${paths.map(sqlFile).join(', ')}], hive_partitioning = false)`;
}
