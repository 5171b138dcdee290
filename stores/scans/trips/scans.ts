import type { Statement } from '../../../duckdb/database.ts';
import type { Route } from '../../../model/network/network.ts';
import { bareRoute } from '../../../model/network/routes.ts';
import type { Condition } from '../../../model/query/condition.ts';
import { ROW_WEIGHT } from '../../../model/records/clean-files.ts';
import { LONGEST_TRIP_SECONDS } from '../../../model/trips/columns.ts';
import { LONGEST_PACED_SECONDS, type TripScans } from '../../../model/trips/scans.ts';
import { sqlName } from '../../../util/sql.ts';
import { type Closable, edgeScans, openDatabase, type ScanInput } from '../edge-scans.ts';
import { type Edges, fromEdges, HAS_BOTH_ENDS, selectFields } from '../edges-sql.ts';
import { statement } from '../statement.ts';
import { bandSql, METRES, TRIP_TABLE } from './trip-table.ts';

export async function openTripScans(input: ScanInput): Promise<Closable<TripScans>> {
  const { files, spares, places } = input;
  const database = await openDatabase(input);
  const edges = { table: TRIP_TABLE, files, spares, carrier: null };
  // Every analysis asks for the profiles, and each way to group demand for the same totals.
  const answers = new Map<string, Promise<unknown[]>>();
  const remembered = <Shape>(statement: Statement): Promise<Shape[]> => {
    const key = JSON.stringify(statement);
    if (!answers.has(key)) answers.set(key, database.all(statement));
    return answers.get(key) as Promise<Shape[]>;
  };
  async function* routeChunks(where: Condition | null = null): AsyncGenerator<Route[]> {
    // Each row brings its own copies of its codes.
    const codes = new Map<string, string>();
    const shared = (code: string): string => {
      if (!codes.has(code)) codes.set(code, code);
      return codes.get(code) ?? code;
    };
    for await (const chunk of database.streamLists<[string, string, number]>(tripRoutesStatement(edges, where)))
      yield chunk.map(([origin, destination, trips]) => bareRoute(shared(origin), shared(destination), trips));
  }
  return {
    ...edgeScans(database, edges, places, routeChunks),
    // A trip's distance follows from where its stations are now, so no sum of a month stays right.
    summarise: () => Promise.resolve(),
    totals: (keys, where) => remembered(totalsStatement(edges, keys, where)),
    countBikes: async (where) => Number((await database.all(bikesStatement(edges, where)))[0]?.count),
    profiles: () => remembered(profilesStatement(edges)),
    stationBands: (where) => database.all(stationBandsStatement(edges, where)),
  };
}

const countSql = (test: string): string => `(count(*) FILTER (${test}))::DOUBLE`;
const sumSql = (value: string, test: string): string => `coalesce(sum(${value}) FILTER (${test}), 0)::DOUBLE`;

function tripRoutesStatement(edges: Edges, where: Condition | null): Statement {
  return statement(
    (bind) => `
      SELECT origin, destination, sum(${ROW_WEIGHT})::DOUBLE AS trips
      ${fromEdges(edges, where, bind)} AND ${HAS_BOTH_ENDS}
      GROUP BY origin, destination
      ORDER BY origin, destination`,
  );
}

function bikesStatement(edges: Edges, where: Condition | null): Statement {
  return statement((bind) => `SELECT count(DISTINCT bike)::DOUBLE AS count ${fromEdges(edges, where, bind)}`);
}

function totalsStatement(edges: Edges, fields: readonly string[], where: Condition | null): Statement {
  const keys = fields.map(sqlName);
  return statement(
    (bind) => `
      SELECT ${keys.join(', ')},
        sum(weight)::DOUBLE AS trips,
        ${sumSql('weight', 'round')} AS roundTrips,
        ${sumSql('weight', 'round IS NULL')} AS withoutStations,
        ${countSql(`seconds > ${LONGEST_TRIP_SECONDS}`)} AS over24Hours,
        ${countSql('seconds < 0')} AS negativeLength,
        ${countSql('timed')} AS timedTrips,
        ${sumSql('seconds', 'timed')} AS timedSeconds,
        ${sumSql('seconds', 'seconds > 0')} AS allSeconds,
        sum(length * weight)::DOUBLE AS metres,
        ${countSql('paced')} AS pacedTrips,
        ${sumSql('seconds', 'paced')} AS pacedSeconds,
        ${sumSql('length', 'paced')} AS pacedMetres,
        max(date)::VARCHAR AS lastDate
      FROM (
        SELECT ${selectFields(edges, fields)}, date, seconds,
          ${ROW_WEIGHT} AS weight,
          ${METRES} AS length,
          origin = destination AS round,
          seconds BETWEEN 0 AND ${LONGEST_TRIP_SECONDS} AS timed,
          seconds BETWEEN 1 AND ${LONGEST_PACED_SECONDS} AND length > 0 AS paced
        ${fromEdges(edges, where, bind)}
      )
      GROUP BY ${keys.join(', ')}
      ORDER BY ${keys.map((key) => `${key} NULLS LAST`).join(', ')}`,
  );
}

/** A file rounds what it computes, so a speed within a hundredth of the median counts as the same. */
function profilesStatement(edges: Edges): Statement {
  return statement(
    (bind) => `
      WITH trips AS NOT MATERIALIZED (
        SELECT f.*, CASE WHEN seconds > 0 THEN reportedKilometres * 3600 / seconds END AS speed
        ${fromEdges(edges, null, bind)}
      ), speeds AS (SELECT month, quantile_disc(speed, 0.5) AS usual FROM trips WHERE speed IS NOT NULL GROUP BY month)
      SELECT month,
        count(*)::DOUBLE AS trips,
        count(start)::DOUBLE AS withStart,
        ${countSql("start = date_trunc('day', start)")} AS atMidnight,
        count(coalesce(origin, destination))::DOUBLE AS withStation,
        count(seconds)::DOUBLE AS withLength,
        ${countSql(`seconds > ${LONGEST_TRIP_SECONDS}`)} AS over24Hours,
        ${sumSql(ROW_WEIGHT, "date_trunc('month', date) <> (month || '-01')::DATE")} AS strays,
        count(speed)::DOUBLE AS withSpeed,
        max(usual) AS kilometresPerHour,
        ${countSql('abs(speed - usual) <= usual / 100')} AS atThatSpeed
      FROM trips LEFT JOIN speeds USING (month)
      GROUP BY month
      ORDER BY month`,
  );
}

/** A trip whose end is unknown, or lies before its start, arrives in the band that it started in. */
function stationBandsStatement(edges: Edges, where: Condition | null): Statement {
  return statement(
    (bind) => `
      SELECT code, band, ${countSql('arrives')} AS arrivals, ${countSql('NOT arrives')} AS departures
      FROM (
        SELECT origin AS code, ${bandSql('start')} AS band, false AS arrives ${fromEdges(edges, where, bind)}
        UNION ALL
        SELECT destination, ${bandSql('start + to_seconds(greatest(seconds, 0))')}, true ${fromEdges(edges, where, bind)}
      )
      WHERE code IS NOT NULL
      GROUP BY code, band
      ORDER BY code, band NULLS LAST`,
  );
}
