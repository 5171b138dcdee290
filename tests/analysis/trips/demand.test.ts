import { expect, test } from 'vitest';
import { periodOfTrips } from '../../stores/scans/parquet.ts';
import { ask } from '../period.ts';
import { TRIPS, openPeriod } from './seven-trips.ts';

const data = await openPeriod();

test('demand goes by the starting hour, and rates allow for the length of a group', async () => {
  const counts = async (parameters) => (await ask(data, 'demand', parameters)).map(({ key, trips }) => [key, trips]);
  expect(await ask(data, 'demand')).toEqual([
    { key: '06-09', trips: 2, share: 2 / 7, tripsPerHour: 2 / (4 * 31), meanMinutes: 7.5 },
    { key: '10-14', trips: 1, share: 1 / 7, tripsPerHour: 1 / (5 * 31), meanMinutes: 20 },
    { key: '15-19', trips: 1, share: 1 / 7, tripsPerHour: 1 / (5 * 31), meanMinutes: 1440 },
    { key: '20-05', trips: 3, share: 3 / 7, tripsPerHour: 3 / (10 * 31), meanMinutes: 15 },
  ]);
  expect(await ask(data, 'demand', { by: 'weekend' })).toMatchObject([
    { key: 'weekday', trips: 3, tripsPerHour: 3 / (23 * 24) },
    { key: 'weekend', trips: 4, tripsPerHour: 4 / (8 * 24) },
  ]);
  expect((await counts({ by: 'weekday' })).map(([, trips]) => trips)).toEqual([3, 0, 0, 0, 0, 2, 2]);
  expect((await counts({ by: 'hour' })).filter(([, trips]) => trips > 0).map(([hour]) => hour)).toEqual([
    5, 6, 9, 10, 19, 20, 23,
  ]);
  expect(await counts({ by: 'weekday-hour', where: 'bike = 0001' })).toContainEqual(['Monday 09', 1]);
});

test('demand shows the trips that have no start', async () => {
  const some = await periodOfTrips([TRIPS[0], { ...TRIPS[1], start: null }]);
  expect((await ask(some, 'demand')).at(-1)).toMatchObject({ key: null, trips: 1, tripsPerHour: null });
});
