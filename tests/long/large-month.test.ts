// A month with more routes than one transaction takes.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { MOST_ROUTES_AT_ONCE } from '../../model/ledger/load.ts';
import { textFile } from '../support/flight-files.ts';
import { newRig } from '../support/rig.ts';

/** One trip on each of `count` routes. */
function tripFile(count, name) {
  const line = (_, index) =>
    `R${index},2024-01-05 08:00:00,2024-01-05 08:10:00,S${index % 1000},S${Math.floor(index / 1000)}`;
  const header = 'ride_id,started_at,ended_at,start_station_id,end_station_id';
  return textFile(name, [header, ...Array.from({ length: count }, line), ''].join('\n'));
}

it('publishes, replaces and removes it in steps, through a lost reply, while queries see the old month or the new', async () => {
  const { client, neo4j, startWorker } = await newRig();
  const worker = await startWorker();
  const [old, fresh] = [MOST_ROUTES_AT_ONCE + 1000, MOST_ROUTES_AT_ONCE + 7000];
  const routesInGraph = async () =>
    (
      await client.cypher(
        'MATCH (:Station {dataset: $dataset})-[r:ROUTE]->() RETURN count(r) AS n',
        {},
        { partial: true },
      )
    )[0].n;
  const routesSeen = async () => (await client.query('summary'))[0].routes;
  expect((await client.ingest(tripFile(old, 'old.csv'), { routesOnly: true })).ok).toBe(true);

  // Two writers take turns, so the third batch is sent when one or two have been committed.
  const halfWay = neo4j.when('SET l.routeBatches', 3, async ({ client: socket, upstream }) => {
    const seen = [await routesInGraph(), await routesSeen()];
    // This batch arrives and commits, and its answer does not arrive.
    upstream.unpipe(socket);
    void sleep(3000).then(() => socket.destroy());
    return seen;
  });
  expect((await client.ingest(tripFile(fresh, 'new.csv'), { routesOnly: true })).ok).toBe(true);
  const [written, seen] = await halfWay;
  expect(written).toBeGreaterThanOrEqual(old + 10_000);
  expect(seen).toBe(old);
  expect([await routesInGraph(), await routesSeen()]).toEqual([fresh, fresh]);

  await client.remove('2024-01');
  expect(await client.cypher('MATCH (n {dataset: $dataset}) RETURN count(n) AS n')).toEqual([{ n: 0 }]);
  await worker.close();
});
