import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { cli, graphTotals, newDataset } from '../support/live.ts';

it('loads January 2001, leaves five months to backfill, and says where everything is', async () => {
  const { status, stdout, stderr } = await cli(['demo']);
  expect(status, stderr).toBe(0);
  expect(stdout).toContain('508,239 flights on 3,290 routes');
  expect(stdout).toMatch(
    /busiest routes.*LAX.*PageRank.*ORD.*Temporal UI +http.*Neo4j Browser +http.*backfill 2001-02 2001-06/s,
  );
  expect(readFileSync(new URL(/file:\S+/.exec(stdout)[0]), 'utf8')).toContain('508,239');

  const client = newDataset(undefined, 'demo');
  expect(await graphTotals(client)).toMatchObject({ flights: 508_239, routeFlights: 508_239, unpublished: 0 });
  expect((await client.status()).map(({ state, flights }) => [state, flights])).toEqual([
    ['loaded', 508_239],
    ...[458_170, 511_502, 501_030, 518_831, 502_222].map((flights) => ['available', flights]),
    ['held', 6],
  ]);
  expect(await client.schedule.list()).toHaveLength(2);
  await client.schedule.remove();
});
