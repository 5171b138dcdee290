import { expect, it } from 'vitest';
import { namesMonth } from '../../../model/ledger/file-names.ts';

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
