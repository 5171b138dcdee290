// A month of a large city's bikes, in Citi Bike's newer layout. All of it is made up, from a hash of each row's number.
import { Database } from '../duckdb/database.ts';
import { sqlText } from '../util/sql.ts';

/** The stations stand on a square grid, and a trip ends at most this many blocks away in each direction. */
const SIDE = 47;
const REACH = 12;

/** Near stations are likelier ends than far ones. */
const step = (salt: number): string =>
  `((hash(trip, ${salt}) % ${REACH + 1})::INTEGER - (hash(trip, ${salt + 1}) % ${REACH + 1})::INTEGER)`;

function station(end: string, [x, y]: [string, string]): { names: string; position: string } {
  return {
    names: `'Street ' || ${x} || ' & Avenue ' || ${y} AS ${end}_station_name, (5000 + ${x} * 50 + ${y}) || '.01' AS ${end}_station_id`,
    position: `40.65 + ${y} * 0.004 AS ${end}_lat, -74.05 + ${x} * 0.004 AS ${end}_lng`,
  };
}

/** Writes the trips of July 2024. */
export async function writeTripFile(path: string, trips: number, spillFolder: string): Promise<void> {
  const [from, to] = [station('start', ['x', 'y']), station('end', ['toX', 'toY'])];
  const db = await Database.open(spillFolder);
  try {
    await db.execute(`
      COPY (
        SELECT upper(hex(hash(trip))) AS ride_id, if(trip % 3 = 0, 'classic_bike', 'electric_bike') AS rideable_type,
          started AS started_at, started + to_seconds(seconds) AS ended_at,
          ${from.names}, ${to.names}, ${from.position}, ${to.position},
          if(trip % 5 = 0, 'casual', 'member') AS member_casual
        FROM (
          SELECT trip, (hash(trip, 1) % ${SIDE})::INTEGER AS x, (hash(trip, 2) % ${SIDE})::INTEGER AS y,
            ${SIDE - 1} - abs(${SIDE - 1} - abs(x + ${step(3)})) AS toX, ${SIDE - 1} - abs(${SIDE - 1} - abs(y + ${step(5)})) AS toY,
            TIMESTAMP '2024-07-01' + to_seconds((hash(trip, 7) % (31 * 86400))::INTEGER) AS started,
            120 + 90 * (abs(toX - x) + abs(toY - y)) + (hash(trip, 8) % 300)::INTEGER AS seconds
          FROM range(${trips}) AS trips(trip))
      ) TO ${sqlText(path)} (HEADER)`);
  } finally {
    db.close();
  }
}
