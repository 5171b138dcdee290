import { describe, expect, test } from 'vitest';
import { prepareAnalysis } from '../../../analysis/running/prepare.ts';
import { periodOfFiles, writeParquet } from '../../stores/scans/parquet.ts';
import { FLIGHT_COLUMNS } from '../../../model/flights/columns.ts';
import { placesOf, ask, periodOfRoutes } from '../period.ts';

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
    placesOf([{ origin: 'A', destination: 'B' }, { origin: 'C' }]),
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
