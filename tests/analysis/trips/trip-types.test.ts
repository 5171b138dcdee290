import { expect, test } from 'vitest';
import { ask } from '../period.ts';
import { openPeriod } from './seven-trips.ts';

const data = await openPeriod();

test('trip-types puts every trip in one class', async () => {
  const rows = await ask(data, 'trip-types');
  expect(
    rows.map(({ duration, distance, meanMinutes, meanKilometres }) => [
      duration,
      distance,
      meanMinutes,
      meanKilometres,
    ]),
  ).toEqual([
    ['negative', '4+ km', null, null],
    ['5-10 min', '1-2 km', 5, 1.112],
    ['10-20 min', '1-2 km', 10, 1.112],
    ['10-20 min', null, 15, null],
    ['20-45 min', 'round trip', 20, 0],
    ['120+ min', '4+ km', 1440, 4.448],
    ['over 24 h', '4+ km', null, null],
  ]);
  expect(rows.map((row) => row.trips)).toEqual(Array(7).fill(1));
});
