import { describe, expect, test } from 'vitest';
import { noSamples, sample, sampleJson } from '../../support/samples.ts';
import { deliver, flightsIn, partAt, sql } from '../reading.ts';

const SUMS = {
  distance: 'distance',
  cancelled: 'cancelled::INTEGER',
  depDelay: 'departureDelay',
  arrDelay: 'arrivalDelay',
};

describe.skipIf(noSamples).concurrent('real files', () => {
  test.each(Object.entries(sampleJson('expected.json')))('%s gives its totals', async (name, expected) => {
    const { undated, ...dated } = expected.months;
    const { report, months } = await deliver([partAt(sample(name))], undated ? { month: '2024-01' } : {});
    const sums = Object.keys(expected.sums).map((key) => `sum(${SUMS[key]})::INTEGER AS ${key},`);
    const [totals] = await sql(`
      WITH flights AS (${months.map((month) => `FROM ${flightsIn(month)}`).join(' UNION ALL ')})
      SELECT count(*)::INTEGER AS flights, count(DISTINCT (origin, destination))::INTEGER AS routes, ${sums.join(' ')}
        (SELECT count(*) FROM (SELECT origin FROM flights UNION SELECT destination FROM flights))::INTEGER AS airports
      FROM flights`);

    const { flights, airports, routes } = expected;
    expect(totals).toEqual({ flights, airports, routes, ...expected.sums });
    expect(Object.fromEntries(months.map(({ month, flights }) => [month, flights]))).toEqual(
      undated ? { '2024-01': undated } : dated,
    );
    expect(report).toMatchObject({ read: flights, accepted: flights, rejected: 0, warnings: [], refusal: null });
    expect(months.filter(({ stray }) => stray)).toEqual([]);
  });

  test.each(Object.entries(sampleJson('expected-trips.json')))('%s gives its totals', async (name, expected) => {
    const { report, months } = await deliver([partAt(sample(name))]);
    expect(months).toHaveLength(1);
    const count = (condition) => `count_if(${condition})::INTEGER`;
    const band = (key, from, to) =>
      `'${key}': ${count(`(hour(start) + 24 - ${from}) % 24 <= (${to} + 24 - ${from}) % 24`)}`;
    const [totals] = await sql(`
      SELECT count(*)::INTEGER AS trips, count(DISTINCT (origin, destination))::INTEGER AS routes,
        ${count('origin = destination')} AS roundTrips, count(DISTINCT bike)::INTEGER AS bikes,
        ${count('isodow(date) > 5')} AS weekendTrips, ${count('seconds > 86400')} AS over24Hours,
        {${Object.keys(expected.tripsByBand).map((key) => band(key, ...key.split('-')))}} AS tripsByBand
      FROM ${flightsIn(months[0])}`);

    expect({ ...totals, stations: months[0].places.length }).toEqual(expected);
    expect(months[0]).toMatchObject({ flights: expected.trips, edges: expected.trips, stray: false });
    expect(report).toMatchObject({ read: expected.trips, rejected: 0 });
  });

  test('a CSV, its gzip and its zip count once', async () => {
    const parts = ['', '.gz', '.zip'].map((ending) => partAt(sample(`prezip_reporting_2020_200.csv${ending}`)));
    const { report, months } = await deliver(parts);
    expect(report).toMatchObject({ read: 597, accepted: 199, repeated: 398 });
    expect(months).toMatchObject([{ flights: 199, overlap: null }]);
  });
});
