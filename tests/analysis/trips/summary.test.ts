import { expect, test } from 'vitest';
import { answer } from '../period.ts';
import { openPeriod } from './seven-trips.ts';

const data = await openPeriod();

test('summary counts every trip, and keeps those of odd length out of the mean', async () => {
  const { rows, notes } = await answer(data, 'summary');
  expect(rows).toEqual([
    {
      trips: 7,
      stations: 3,
      routes: 4,
      bikes: 3,
      roundTrips: 1,
      withoutStations: 1,
      over24Hours: 1,
      negativeLength: 1,
      meanMinutes: (10 + 5 + 20 + 1440 + 15) / 5,
      kilometres: 17.792,
    },
  ]);
  expect(notes.join('\n')).toMatch(
    /1 trip of over 24 hours and 1 trip of negative length[^]*1 trip began outside[^]*straight lines/,
  );
});
