import type { Route } from '../../../model/network/network.ts';
import { countedRoute } from '../../../model/network/routes.ts';
import type { Cell } from '../../../model/query/table.ts';
import type { TripScans } from '../../../model/trips/scans.ts';
import { openDatabase } from '../database.ts';
import { edgeScans, type Closable, type ScanInput } from '../edge-scans.ts';
import type { Statement } from '../statement.ts';
import { TRIP_TABLE } from './trip-table.ts';
import {
  bikesStatement,
  profilesStatement,
  stationBandsStatement,
  totalsStatement,
  tripRoutesStatement,
} from './trips-sql.ts';

export async function openTripScans({ files, places, spillFolder }: ScanInput): Promise<Closable<TripScans>> {
  const database = await openDatabase(places, spillFolder);
  const edges = { table: TRIP_TABLE, files, carrier: null };
  // Every analysis asks for the profiles, and each way to group demand for the same totals.
  const answers = new Map<string, Promise<unknown[]>>();
  const remembered = <Shape>(statement: Statement): Promise<Shape[]> => {
    const key = JSON.stringify(statement);
    if (!answers.has(key)) answers.set(key, database.rows(statement));
    return answers.get(key) as Promise<Shape[]>;
  };
  return {
    ...edgeScans(database, edges, places),
    async routes(where = null) {
      const routes: Route[] = [];
      // Each row brings its own copies of its codes.
      const codes = new Map<Cell | undefined, string>();
      const shared = (code: Cell | undefined): string => {
        if (!codes.has(code)) codes.set(code, String(code));
        return codes.get(code) ?? '';
      };
      for await (const chunk of database.stream(tripRoutesStatement(edges, where))) {
        for (const row of chunk)
          routes.push(countedRoute(shared(row.origin), shared(row.destination), Number(row.trips)));
      }
      return routes;
    },
    // A trip's distance follows from where its stations are now, so no sum of a month stays right.
    summarise: () => Promise.resolve(),
    totals: (keys, where) => remembered(totalsStatement(edges, keys, where)),
    countBikes: async () => Number((await database.rows(bikesStatement(edges)))[0]?.count),
    profiles: () => remembered(profilesStatement(edges)),
    stationBands: (where) => database.rows(stationBandsStatement(edges, where)),
  };
}
