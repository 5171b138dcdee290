import { expect, test } from 'vitest';
import { monthInName } from '../../../formats/tables/file-names.ts';

test.each([
  ['On_Time_Reporting_Carrier_On_Time_Performance_1987_present_2024_1.zip', '2024-01'],
  ['all_2023_12.zip/2023-11.csv', '2023-11'],
  ['raw/2023/7/data.csv', '2023-07'],
  ['export_2024-01-15.csv', undefined],
  ['2023_01_to_2023_06.csv', undefined],
])('the name %s gives the month %s', (name, expected) => {
  expect(monthInName(name)).toBe(expected);
});
