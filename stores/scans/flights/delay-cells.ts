import { DELAY_CAUSES, type FlightField } from '../../../model/flights/scans.ts';
import type { Condition } from '../../../model/query/condition.ts';
import { ON_TIME_MINUTES } from '../../../model/flights/columns.ts';
import type { Row } from '../../../model/query/table.ts';
import { sqlName } from '../../../util/sql.ts';
import type { Database } from '../database.ts';
import { fromEdges, selectFields, type Edges } from '../edges-sql.ts';
import type { Histogram } from './percentiles.ts';
import { statement } from '../statement.ts';

/** A cell is the flights that agree in some fields. Its figures add up to those of any coarser group. */
export interface DelayCells {
  /** For each cell, the fields and the DELAY_SUMS. A sum is null when no flight reports the value. */
  rows: Row[];
  departures: Histogram;
  arrivals: Histogram;
}

export const DELAY_SUMS = Object.entries({
  flights: 'count(*)',
  departureMinutes: 'sum(departureDelay)',
  departures: 'count(departureDelay)',
  arrivalMinutes: 'sum(arrivalDelay)',
  arrivals: 'count(arrivalDelay)',
  onTime: `sum((arrivalDelay < ${ON_TIME_MINUTES})::INTEGER)`,
  cancelled: 'sum(cancelled::INTEGER)',
  ...Object.fromEntries(DELAY_CAUSES.map((cause) => [cause, `sum(${cause})`])),
});

let tables = 0;

/** DuckDB's own quantiles hold every value in memory, which years of flights do not fit, so it is asked for histograms. */
export async function delayCells(
  database: Database,
  edges: Edges,
  fields: readonly FlightField[],
  where: Condition | null,
): Promise<DelayCells> {
  const table = `cells${tables++}`;
  const keys = fields.map(sqlName);
  await database.rows(
    statement(
      (bind) => `
        CREATE TABLE ${table} AS
        SELECT (row_number() OVER () - 1)::INTEGER AS cell, * FROM (
          SELECT ${selectFields(edges, fields)}, ${DELAY_SUMS.map(([name, sql]) => `${sql}::DOUBLE AS ${name}`).join(', ')}
          ${fromEdges(edges, where, bind)}
          GROUP BY ALL
        )`,
    ),
  );
  const histogramOf = async (delay: string): Promise<Histogram> => {
    const counts = statement(
      (bind) => `
        SELECT cell, minutes::INTEGER, count(*)::INTEGER
        FROM (SELECT ${selectFields(edges, fields)}, ${delay} AS minutes ${fromEdges(edges, where, bind)}) flights
        JOIN ${table} cells ON ${keys.map((key) => `flights.${key} IS NOT DISTINCT FROM cells.${key}`).join(' AND ')}
        WHERE minutes IS NOT NULL
        GROUP BY cell, minutes
        ORDER BY minutes`,
    );
    const chunks: Histogram = [];
    for await (const chunk of database.integers(counts)) chunks.push(chunk);
    return chunks;
  };
  const [rows, departures, arrivals] = await Promise.all([
    database.rows(statement(() => `FROM ${table} ORDER BY cell`)),
    histogramOf('departureDelay'),
    histogramOf('arrivalDelay'),
  ]);
  await database.rows(statement(() => `DROP TABLE ${table}`));
  return { rows, departures, arrivals };
}
