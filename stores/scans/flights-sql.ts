import { allOf, type Condition } from '../../model/condition.ts';
import { FLIGHT_COLUMNS } from '../../model/flight.ts';
import type { Month } from '../../model/month.ts';
import type { FlightQuery } from '../../model/scans.ts';
import { sqlFile, sqlName, sqlText } from '../../model/sql.ts';
import { conditionSql, limitSql, statement, type Bind, type Statement } from './statement.ts';

/** The flights that a scan covers. */
export interface FlightFiles {
  /** Local clean Parquet files, ascending by month. */
  files: readonly { month: Month; path: string }[];
  carrier: string | null;
}

const FIELD_SQL = new Map([
  ...Object.keys(FLIGHT_COLUMNS).map((column) => [column, `f.${sqlName(column)}`] as const),
  ['originState', '(SELECT state FROM airports WHERE code = f.origin)'],
  ['destinationState', '(SELECT state FROM airports WHERE code = f.destination)'],
  ['month', 'f.month'],
  ['weekday', 'dayname(f.date)'],
  ['hour', '(f.scheduledDeparture // 100 % 24)'],
]);

/** A field of the flight `f`. */
export function fieldSql(name: string): string {
  const sql = FIELD_SQL.get(name);
  if (sql === undefined) throw new Error(`A flight has no field ${name}.`);
  return sql;
}

/** The FROM and WHERE clauses that give the flights as `f`. A flight's month is its file's, as it may have no date. */
export function fromFlights({ files, carrier }: FlightFiles, where: Condition | null, bind: Bind): string {
  const ofCarrier: Condition | null =
    carrier === null
      ? null
      : { kind: 'compare', field: { name: 'carrier', type: 'text' }, operator: '=', other: carrier };
  return `FROM (
      SELECT *, [${files.map(({ month }) => sqlText(month)).join(', ')}][file_index::INTEGER + 1] AS month
      FROM read_parquet([${files.map(({ path }) => sqlFile(path)).join(', ')}], hive_partitioning = false)
    ) f
    WHERE ${conditionSql(allOf([ofCarrier, where]), ({ name }) => fieldSql(name), bind)}`;
}

/** A field's value in a form that leaves DuckDB as a plain cell. */
export function cellSql(name: string, sql: string): string {
  return name === 'date' ? `${sql}::VARCHAR` : sql;
}

export function countStatement(source: FlightFiles, where: Condition | null): Statement {
  return statement((bind) => `SELECT count(*)::DOUBLE AS count ${fromFlights(source, where, bind)}`);
}

/** Sorting by every selected field leaves ties only between equal rows, so threads cannot change the bytes. */
export function listingStatement(source: FlightFiles, { fields, where, sort, limit }: FlightQuery): Statement {
  const month = source.files.length > 1 ? ['month'] : [];
  const order = [...new Set([...(sort ? [sort.field] : []), ...month, 'date', 'scheduledDeparture', ...fields])].map(
    (name) => `${fieldSql(name)} ${name === sort?.field && sort.descending ? 'DESC' : 'ASC'} NULLS LAST`,
  );
  return statement(
    (bind) => `
      SELECT ${fields.map((name) => `${cellSql(name, fieldSql(name))} AS ${sqlName(name)}`).join(', ')}
      ${fromFlights(source, where, bind)}
      ORDER BY ${order.join(', ')} ${limitSql(limit, bind)}`,
  );
}
