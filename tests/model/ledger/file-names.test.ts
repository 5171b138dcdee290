import { expect, it } from 'vitest';
import { differByPartNumber, namesMonth } from '../../../model/ledger/file-names.ts';

it.each([
  ['202401-citibike-tripdata_1.csv', '202401-citibike-tripdata_2.csv', true],
  ['a/trips_1.csv.gz', 'b/TRIPS_12.csv', true],
  ['trips.csv', 'trips (2).csv', true],
  ['2024-01.csv', '2024-01_2.csv', true],
  ['part-00000-7f3a-c000.snappy.parquet', 'part-00001-7f3a-c000.snappy.parquet', true],
  ['january-part1.csv', 'january-part2.csv', true],
  ['trips_1.csv', 'trips_1.zip', false],
  ['trips_v1.csv', 'trips_v2.csv', false],
  ['export-20240201.csv', 'export-20240209.csv', false],
  ['departures1-a.csv', 'departures1-b.csv', false],
  ['north_1.csv', 'south_2.csv', false],
])('%s and %s are parts: %s', (a, b, expected) => {
  expect([differByPartNumber(a, b), differByPartNumber(b, a)]).toEqual([expected, expected]);
});

it.each([
  ['On_Time_1987_present_2024_1.zip', true],
  ['202401-citibike-tripdata.zip', true],
  ['year=2024/month=1/data.csv', true],
  ['01-2024.csv', true],
  ['January.csv', true],
  ['flights_jan_2024.csv', true],
  ['T_ONTIME_REPORTING.csv', false],
  ['On_Time_1987_present_2024_11.zip', false],
  ['flights-2024.csv', false],
  ['jan-2023.csv', false],
])('%s names January 2024: %s', (name, expected) => {
  expect(namesMonth(name, '2024-01')).toBe(expected);
});
