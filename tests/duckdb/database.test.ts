import { tmpdir } from 'node:os';
import { expect, test } from 'vitest';
import { withDatabase } from '../../duckdb/database.ts';

const FAILS_LATE = "SELECT CASE WHEN range < 2000000 THEN 1 ELSE error('damaged') END AS one FROM range(3000000)";

test.each(['stream', 'streamLists'])('a result that fails part-way is an error in %s, not a shorter result', (method) =>
  withDatabase(tmpdir(), async (database) => {
    let rows = 0;
    const readAll = async () => {
      for await (const chunk of database[method](FAILS_LATE)) rows += chunk.length;
    };
    await expect(readAll()).rejects.toThrow(/part-way/);
    expect(rows).toBeGreaterThan(0);
    expect(await database.all('SELECT 1 AS one')).toEqual([{ one: 1 }]);
  }),
);

test('a signal interrupts a statement that would run for hours', async () => {
  const endless = (database) => database.all('SELECT sum(hash(range)) FROM range(10000000000000)');
  await expect(withDatabase(tmpdir(), endless, { signal: AbortSignal.timeout(300) })).rejects.toThrow(
    /interrupt|abort/i,
  );
});
