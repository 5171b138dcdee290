import { mapLimited } from '../../util/map-limited.ts';
import { sqlFile, sqlText } from '../../util/sql.ts';
import type { Summaries } from '../disk/summaries.ts';
import type { Database } from './database.ts';
import { eachMonthOf, type Edges } from './edges-sql.ts';
import { type Source, statement } from './statement.ts';

/** Runs a query on each month that has no summary of it yet, and gives a table expression for the rows of all months. */
export async function summaryTables(
  database: Database,
  edges: Edges,
  summaries: Summaries,
  queryOf: (month: Edges) => Source,
): Promise<string> {
  const paths = await mapLimited(eachMonthOf(edges), 1, (month) => {
    const query = statement(queryOf(month));
    return summaries.table(query, (path) =>
      database.rows({ ...query, sql: `COPY (${query.sql}) TO ${sqlText(path)} (FORMAT parquet)` }),
    );
  });
  return `read_parquet([${paths.map(sqlFile).join(', ')}], hive_partitioning = false)`;
}
