import { describe, expect, test } from 'vitest';
import { answer, ask } from '../period.ts';
import { openPeriod } from './seven-trips.ts';

const data = await openPeriod();

describe('the graph analyses on stations', () => {
  test('count round trips, and leave out trips without both stations', async () => {
    expect(await ask(data, 'degree', { by: 'trips' }, 1)).toMatchObject([
      { code: '7756.10', in: 3, out: 2, name: 'Middle' },
    ]);
    expect(await ask(data, 'stations', {}, 1)).toEqual([
      { code: '7756.10', name: 'Middle', latitude: 40.01, longitude: -74, departures: 2, arrivals: 3 },
    ]);
  });

  test('measure straight lines in kilometres, and say so', async () => {
    const routes = await answer(data, 'routes', { sort: 'distance' });
    expect(routes.rows.map((row) => [row.flights, row.distance])).toEqual([
      [2, 5.56],
      [1, 4.448],
      [2, 1.112],
      [1, 0],
    ]);
    const paths = await answer(data, 'paths', { from: '7756.1', to: 'hb1' });
    expect(paths.rows).toEqual([{ path: '7756.1>7756.10>hb1', hops: 2, distance: 5.56 }]);
    for (const { notes } of [routes, paths]) expect(notes.join()).toMatch(/straight lines.*kilometres/);
  });

  test('match codes as text, in any letter case', async () => {
    expect(await ask(data, 'routes', { where: "origin = '7756.1'" })).toMatchObject([
      { destination: '7756.10', flights: 2 },
    ]);
    expect((await ask(data, 'hops', { to: 'HB1' }))[0]).toMatchObject({ code: 'hb1', hops: 0 });
    await expect(ask(data, 'routes', { where: 'origin = 7756.10' })).rejects.toThrow(/written in quotes/);
  });

  test("filter by a trip's own columns", async () => {
    expect(await ask(data, 'routes', { where: "band = '06-09' and trips > 1" })).toMatchObject([{ origin: '7756.1' }]);
    const motif = {
      pattern: '(a)-[x]->(b); (b)-[y]->(c)',
      on: 'trips',
      where: 'x.bike = y.bike and x.start < y.start',
    };
    expect(await ask(data, 'motif', motif)).toMatchObject([{ x: '2 2024-01-06 10:00:00 7756.10>7756.10', c: 'hb1' }]);
    for (const where of ['x.seconds = x.seconds', 'x.seconds = x.seconds or a = b']) {
      expect(await ask(data, 'motif', { pattern: '(a)-[x]->(b)', on: 'trips', where, count: true })).toEqual([
        { count: 6 },
      ]);
    }
  });
});
