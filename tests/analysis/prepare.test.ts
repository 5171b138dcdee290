import { describe, expect, test } from 'vitest';
import { prepareAnalysis } from '../../analysis/running/prepare.ts';
import { UsageError } from '../../model/errors.ts';
import { periodOfFiles, periodOfFlights, writeParquet } from '../stores/scans/parquet.ts';
import { FLIGHT_COLUMNS } from '../../model/flights/columns.ts';
import { airportsOf, answer, ask, periodOfRoutes } from './period.ts';

test.each([
  ['pagerang', {}, 'There is no analysis "pagerang". Did you mean pagerank?'],
  ['pagerank', { round: 3 }, 'pagerank has no parameter --round. Did you mean --rounds?'],
  ['pagerank', { rounds: '2.5' }, '--rounds cannot be "2.5". Give a whole number from 1 to 10000.'],
  ['pagerank', { rounds: 3, tolerance: 0.1 }, 'Give one of them.'],
  ['cheapest', { perMile: '1/0' }, '--per-mile cannot be "1/0"'],
  ['degree', { by: 'route' }, 'Did you mean routes?'],
  ['hops', {}, 'hops needs --to, as in: flightgraph query hops --to SFO,ATL'],
  ['routes', { where: ' ' }, 'Give it a value, or leave it out.'],
  ['changes', { against: 'May' }, '"May" is not a period.'],
])('%s %o is refused before any data is read', (name, given, message) => {
  expect(() => prepareAnalysis(name, given)).toThrow(UsageError);
  expect(() => prepareAnalysis(name, given)).toThrow(message);
});

test.each([
  ['paths', { from: 'DFW', to: 'SFO' }, 'No path leads from DFW to SFO on the routes of this period.'],
  [
    'paths',
    { from: 'SFO', to: 'DFW', maxHops: 1 },
    'No path leads from SFO to DFW within --max-hops 1. The shortest has 2 hops.',
  ],
  ['cheapest', { from: 'DFW', to: 'SFO' }, 'No path leads from DFW to SFO.'],
  ['hops', { to: 'SFO' }, '2 airports cannot reach SFO.'],
])('%s %o says what cannot be reached', async (name, given, note) => {
  const data = periodOfRoutes([
    { origin: 'SFO', destination: 'ORD', distance: 1 },
    { origin: 'ORD', destination: 'DFW', distance: 1 },
  ]);
  expect((await answer(data, name, given)).notes).toContain(note);
});

test('a carrier without flights, and files without carriers, are told apart', async () => {
  const flight = { origin: 'SFO', destination: 'ORD' };
  await expect(ask(await periodOfFlights([{ ...flight, carrier: 'UA' }], { carrier: 'ZZ' }), 'degree')).rejects.toThrow(
    'The carrier "ZZ" has no flight in 2024-01.',
  );
  await expect(ask(await periodOfFlights([flight], { carrier: 'ZZ' }), 'degree')).rejects.toThrow(
    '--carrier needs carrier',
  );
});

test('quality adds up months, and counts a column that a month lacks as missing', async () => {
  const tail = { column: 'tail', inFile: true, missing: 2, bad: 1 };
  const months = [
    { month: '2024-01', flights: 10, columns: [tail, { column: 'taxiIn', inFile: false, missing: 10, bad: 0 }] },
    { month: '2024-02', flights: 10, columns: [tail] },
  ];
  expect(await ask(periodOfRoutes(['A>B'], { quality: async () => months }), 'quality')).toEqual([
    { column: 'tail', missing: 4, bad: 2, knownShare: 0.7, inFile: true },
    { column: 'taxiIn', missing: 20, bad: 0, knownShare: 0, inFile: false },
  ]);
});

describe('a listing that could never be held', async () => {
  const given = {
    origin: "['A', 'B', 'C'][range % 3 + 1]",
    destination: "['B', 'C', 'A'][range % 3 + 1]",
    flightNumber: 'range',
  };
  const cells = Object.entries(FLIGHT_COLUMNS).map(
    ([name, type]) => `(${given[name] ?? 'NULL'})::${type} AS "${name}"`,
  );
  const path = await writeParquet(`SELECT ${cells} FROM range(30000)`);
  const data = await periodOfFiles(
    [{ month: '2024-01', path }],
    airportsOf([{ origin: 'A', destination: 'B' }, { origin: 'C' }]),
  );
  const pattern = '(a)-[x]->(b); (b)-[y]->(c); (c)-[z]->(a)';

  test('is counted without being listed', async () => {
    expect(await ask(data, 'motif', { pattern, on: 'flights', count: true })).toEqual([{ count: 3e12 }]);
  });

  test.each([
    ['motif', { pattern, on: 'flights' }, data],
    ['flights', {}, data],
    [
      'paths',
      { from: '0a', to: '40a', maxHops: 40 },
      periodOfRoutes(Array.from({ length: 160 }, (_, i) => `${i >> 2}${'ab'[i % 2]}>${(i >> 2) + 1}${'aabb'[i % 4]}`)),
    ],
  ])('of %s comes in small chunks, and stops when its reader does', async (name, parameters, period) => {
    const table = await prepareAnalysis(name, parameters)(period);
    const sizes = [];
    for await (const chunk of table.rows) if (sizes.push(chunk.length) === 5) break;
    expect(sizes).toHaveLength(5);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(2048);
    expect(await table.count()).toBeGreaterThanOrEqual(30_000);
    expect(await ask(period, name, parameters, 2500)).toHaveLength(2500);
    expect(await ask(period, name, parameters, 0)).toEqual([]);
  });
});
