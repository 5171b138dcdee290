// Where the accepted rows of a delivery's tables are in DuckDB, and how they are asked for together.
import type { Month } from '../../model/calendar/month.ts';
import { sqlText } from '../../util/sql.ts';
import type { Database } from '../../duckdb/database.ts';

/**
 * Each DuckDB table takes memory that cannot spill, and a query can join only so many. So the tables of a delivery after
 * this many are moved into one. The first stay where they are, which spares the usual delivery a copy of all its rows.
 */
const TABLES_KEPT_APART = 32;
const GATHERED = 'gathered';

interface Numbered {
  number: number;
  view: string;
  /** The DuckDB table under its view. */
  into: string;
}

const rowsIn = ({ number, view }: Numbered): string => `SELECT ${number} AS side, * FROM ${view} WHERE fault IS NULL`;

/** Call it when a table has been counted. */
export async function putAway(table: Numbered, database: Database): Promise<void> {
  if (table.number < TABLES_KEPT_APART) return;
  await database.execute(`
    CREATE TABLE IF NOT EXISTS ${GATHERED} AS ${rowsIn(table)} LIMIT 0;
    INSERT INTO ${GATHERED} ${rowsIn(table)};
    DROP VIEW ${table.view}; DROP TABLE ${table.into}; DROP TYPE ${table.view}_key`);
}

/** A query for a month's accepted rows in these tables, in their order. `columns` may use those of the views, and `side`, which is the table's number. */
export function acceptedRows(tables: readonly Numbered[], month: Month, columns: string): string {
  const sources = tables.filter(({ number }) => number < TABLES_KEPT_APART).map(rowsIn);
  const gathered = new Set(tables.map(({ number }) => number).filter((number) => number >= TABLES_KEPT_APART));
  if (gathered.size > 0) {
    // A long IN list would become a join, which does not keep the rows in order.
    const isWanted = Array.from({ length: (tables.at(-1)?.number ?? 0) + 1 }, (_, number) => gathered.has(number));
    sources.push(`FROM ${GATHERED} WHERE [${isWanted.join()}][side + 1]`);
  }
  return sources
    .map((source) => `SELECT ${columns} FROM (${source}) WHERE month = ${sqlText(month)}`)
    .join(' UNION ALL ');
}

/** Deletes the rows that the DuckDB table `listed` names by their `side` and `position`. The others keep their order. */
export async function deleteRows(tables: readonly Numbered[], listed: string, database: Database): Promise<void> {
  for (const { number, into } of tables.filter(({ number }) => number < TABLES_KEPT_APART))
    await database.execute(
      `DELETE FROM ${into} WHERE rowid IN (SELECT position FROM ${listed} WHERE side = ${number})`,
    );
  if (tables.some(({ number }) => number >= TABLES_KEPT_APART))
    await database.execute(
      `DELETE FROM ${GATHERED} WHERE (side, position) IN (SELECT (side, position) FROM ${listed})`,
    );
}
