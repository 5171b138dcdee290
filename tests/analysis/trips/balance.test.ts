import { expect, test } from 'vitest';
import { ask } from '../period.ts';
import { openPeriod } from './seven-trips.ts';

const data = await openPeriod();

test('balance counts an arrival when its trip ends, and a trip with one station there', async () => {
  const rows = await ask(data, 'balance');
  expect(
    rows.map(({ code, band, arrivals, departures, balance, overallBalance }) => [
      code,
      band,
      arrivals,
      departures,
      balance,
      overallBalance,
    ]),
  ).toEqual([
    ['hb1', '20-05', 0, 3, -3, -2],
    ['7756.1', '06-09', 0, 2, -2, 0],
    ['7756.1', '20-05', 2, 0, 2, 0],
    ['7756.10', '06-09', 1, 0, 1, 1],
    ['7756.10', '10-14', 2, 1, 1, 1],
    ['7756.10', '15-19', 0, 1, -1, 1],
    ['hb1', '15-19', 1, 0, 1, -2],
  ]);
});
