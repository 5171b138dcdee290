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

it('answers the Cypher recipes of the manual as `query` does', async () => {
  const client = newDataset(undefined, 'demo');
  const page = readFileSync(new URL('../../docs/cypher.md', import.meta.url), 'utf8');
  const recipes = [...page.matchAll(/```cypher\n(.*?)```/gs)].map(([, recipe]) => client.cypher(recipe));
  const [months, latest, busiest, hops, drawn, ...untested] = await Promise.all(recipes);
  expect(untested).toEqual([]);
  expect(months).toEqual([{ month: '2001-01', flights: 508_239 }]);
  const where = "origin = 'SFO' and destination = 'ORD'";
  const flights = await client.query('flights', { where, sort: 'arrivalDelay', limit: 10 });
  expect(latest.map(({ minutes }) => minutes)).toEqual(flights.map(({ arrivalDelay }) => arrivalDelay));
  expect(await client.query('routes', { limit: 10 })).toMatchObject(
    busiest.map((row) => ({ ...row, meanArrivalDelay: expect.closeTo(row.meanArrivalDelay, 2) })),
  );
  const paths = await client.query('paths', { from: 'SFO', to: 'BTV' });
  expect(hops.map(({ stops }) => JSON.parse(stops).join('>')).sort()).toEqual(paths.map(({ path }) => path).sort());
  expect(drawn).toHaveLength((await client.query('routes', { where: "origin = 'BTV'" })).length);
});
