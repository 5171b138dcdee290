import { beforeAll, describe, expect, test } from 'vitest';
import { archiveOutcomes } from '../../analysis/running/archive.ts';
import { noSamples, sampleJson } from '../support/samples.ts';
import { sum } from './arbitrary.ts';
import { answer, ask, byCode } from './period.ts';
import { periodOfSample } from './sample-periods.ts';

describe.skipIf(noSamples)('the flights of January 2024', () => {
  let data;
  beforeAll(async () => {
    data = await periodOfSample('select_2024_01_FULL_ids.zip', { month: '2024-01' });
  }, 120_000);

  test('give the numbers of GraphFrames', async () => {
    expect(await ask(data, 'degree', {}, 1)).toMatchObject([{ code: 'ATL', total: 52_609 }]);
    expect(byCode(await ask(data, 'pagerank', {}, 2), 'pagerank')).toEqual({
      DFW: expect.closeTo(15.448396543445366, 9),
      ATL: expect.closeTo(14.531712693825007, 9),
    });
    expect(byCode(await ask(data, 'pagerank', { by: 'routes', tolerance: 0.001 }), 'pagerank').DFW).toBeCloseTo(
      11.815849636903241,
      9,
    );
    expect((await answer(data, 'triangles')).notes).toEqual(['The network has 20,213 triangles.']);
    expect((await answer(data, 'components', { strong: true })).notes).toEqual(['The network has 1 strong component.']);
    expect(await ask(data, 'motif', { pattern: '(a)-[]->(b); !(b)-[]->(a)' })).toHaveLength(20);
  });

  test('have as many pairs of legs as each airport has arrivals times departures', async () => {
    const count = sum((await ask(data, 'degree')).map((row) => row.in * row.out));
    expect(count).toBeGreaterThan(2 ** 32);
    expect(await ask(data, 'motif', { pattern: '(a)-[ab]->(b); (b)-[bc]->(c)', on: 'flights', count: true })).toEqual([
      { count },
    ]);
  });

  test('have distances from coordinates, marked as derived', async () => {
    // BTS reports 2,475 miles, on an ellipsoid.
    expect(await ask(data, 'routes', { where: "origin = 'JFK' and destination = 'LAX'" })).toMatchObject([
      { distance: expect.closeTo(2475, -1.3), distanceDerived: true },
    ]);
  });
});

describe.skipIf(noSamples)('real trips', () => {
  test.each(['ecobici_2010_05.csv', 'citibike_jc_2017_01.csv'])('in %s give their totals', async (name) => {
    const { weekendTrips, tripsByBand, ...totals } = sampleJson('expected-trips.json')[name];
    const data = await periodOfSample(name, {
      stationList: name.startsWith('ecobici') ? 'ecobici_stations.csv' : undefined,
    });
    const results = Object.fromEntries((await archiveOutcomes(data)).map((outcome) => [outcome.name, outcome]));
    const column = (result, figure) => results[result].rows.map((row) => row[figure]);

    expect(Object.values(results).filter(({ reason }) => reason)).toMatchObject([{ name: 'changes' }]);
    expect(results.summary.rows).toMatchObject([totals]);
    expect(results.summary.notes.join()).not.toMatch(/artefact/);
    expect(Object.fromEntries(results.demand.rows.map(({ key, trips }) => [key, trips]))).toEqual(tripsByBand);
    expect(column('demand-weekend', 'trips')).toEqual([totals.trips - weekendTrips, weekendTrips]);
    for (const result of ['trip-types', 'fleet', 'demand-hour'])
      expect(sum(column(result, 'trips')), result).toBe(totals.trips);
    expect([sum(column('balance', 'arrivals')), sum(column('balance', 'balance'))]).toEqual([totals.trips, 0]);
    const kilometres = sum(results.routes.rows.map((route) => route.flights * route.distance));
    expect(results.summary.rows[0].kilometres).toBeCloseTo(kilometres, 3);
  });
});
