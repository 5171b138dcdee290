import type { Place } from '../../model/network/network.ts';
import { unknownPlace } from '../reference/place.ts';
import { printable } from '../refusals.ts';
import { isMissing } from '../values/missing.ts';
import { unwrap } from '../values/spellings.ts';
import type { Database } from '../../duckdb/database.ts';

const MOST_NAME = 100;

/**
 * Each station with the name and the position that its trips give most often. The newer layout has the bike's position
 * and not the dock's, so positions can all differ: then it is the one nearest to their mean.
 */
export async function stationsIn(trips: string, database: Database): Promise<Place[]> {
  const ends = ['origin', 'destination'].map(
    (end) => `
      SELECT ${end} AS code, ${end}Name AS name, ${end}Latitude AS latitude, ${end}Longitude AS longitude
      FROM (${trips}) WHERE ${end} IS NOT NULL`,
  );
  const visits = ends.join(' UNION ALL ');
  const stations = new Map<string, Place>();
  const names = `SELECT code, name FROM (${visits}) GROUP BY ALL ORDER BY code, count(*) DESC, name`;
  for await (const chunk of database.streamLists<[string, string | null]>(names)) {
    for (const [code, written] of chunk) {
      const station = stations.get(code) ?? unknownPlace(code);
      const name = printable(unwrap(written ?? '').replace(/\s+/g, ' ')).slice(0, MOST_NAME);
      if (!isMissing(name)) station.name ??= name;
      stations.set(code, station);
    }
  }
  // 0, 0 is what files hold where they have no position. The mean is of integers, so that no order of adding changes it.
  const positions = `
    WITH spots AS MATERIALIZED (
        SELECT code, latitude, longitude, count(*) AS visits FROM (${visits})
        WHERE abs(latitude) <= 90 AND abs(longitude) <= 180 AND (latitude <> 0 OR longitude <> 0) GROUP BY ALL),
      means AS (
        SELECT code, avg((latitude * 1e6)::BIGINT) / 1e6 AS y, avg((longitude * 1e6)::BIGINT) / 1e6 AS x
        FROM spots GROUP BY code)
    SELECT code, best[3] AS latitude, best[4] AS longitude FROM (
      SELECT code, min([-visits, (latitude - y) ** 2 + (longitude - x) ** 2, latitude, longitude]) AS best
      FROM spots JOIN means USING (code) GROUP BY code)`;
  for await (const chunk of database.streamLists<[string, number, number]>(positions)) {
    for (const [code, latitude, longitude] of chunk) Object.assign(stations.get(code) ?? {}, { latitude, longitude });
  }
  return [...stations.values()];
}
