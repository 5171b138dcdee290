import { expect, test } from 'vitest';
import { boundsOf } from '../../../report/trips/station-map.ts';

test('a far depot, and a station at 0, 0, stay off the plot', () => {
  const station = (longitude, latitude, departures) => ({ longitude, latitude, departures, arrivals: 0 });
  const city = [station(-74, 40.7, 500), station(-73.9, 40.8, 500), station(-73.89, 40.75, 1)];
  expect(boundsOf([...city, station(-73.6, 45.5, 1), station(0, 0, 900)])).toEqual(
    [-74, 40.7, -73.89, 40.8].map((degrees) => expect.closeTo(degrees, 2)),
  );
  expect(boundsOf([station(null, null, 1)])).toBeNull();
});
