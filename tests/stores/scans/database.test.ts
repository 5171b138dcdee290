import { expect, test } from 'vitest';
import { openDatabase } from '../../../stores/scans/database.ts';
import { folder } from './parquet.ts';

test('a result that fails part-way is an error, not a shorter result', async () => {
  const database = await openDatabase([], folder);
  const sql = "SELECT CASE WHEN range < 2000000 THEN 1 ELSE error('damaged') END AS one FROM range(3000000)";
  let rows = 0;
  const readAll = async () => {
    for await (const chunk of database.stream({ sql, values: [] })) rows += chunk.length;
  };
  await expect(readAll()).rejects.toThrow(/part-way/);
  expect(rows).toBeGreaterThan(0);
  expect(await database.rows({ sql: 'SELECT 1 AS one', values: [] })).toEqual([{ one: 1 }]);
  database.close();
});
