import { expect, test } from 'vitest';
import { parsePeriod } from '../../../model/calendar/period.ts';
import { during, formatCell, percent, roughly } from '../../../report/page/format.ts';

test('rounding never turns a few into none, or nearly all into all', () => {
  expect([0, 0.0001, 0.215, 0.9999, 1].map((share) => percent(share))).toEqual([
    '0%',
    '<0.1%',
    '21.5%',
    '>99.9%',
    '100%',
  ]);
});

test('numbers have separators and a true minus, and there is no minus zero', () => {
  expect([-1234.56, -0.01, null].map((value) => formatCell(value, 'minutes'))).toEqual([
    '−1,234.6 min',
    '0.0 min',
    '–',
  ]);
  expect([22_275, 4_589_961, 370_400_000, 4.2e9].map(roughly)).toEqual([
    '22,275',
    '4.6 million',
    '370 million',
    '4.2 billion',
  ]);
});

test.each([
  ['2024-01', 'in January 2024'],
  ['2024', 'in 2024'],
  ['2024-01..2024-06', 'from January to June 2024'],
  ['2023-07..2024-06', 'from July 2023 to June 2024'],
  ['2020..2024', 'from 2020 to 2024'],
])('the period %s reads as "%s"', (period, words) => {
  expect(during(parsePeriod(period))).toBe(words);
});
