import { expect, test } from 'vitest';
import { addMonths, monthsBetween } from '../../../model/calendar/month.ts';
import { comparedMonths } from '../../../report/sections/over-time.ts';

test('a long period compares a few like months, from one end to the other', () => {
  const months = monthsBetween('1987-10', '2026-11');
  expect(comparedMonths(months, 13)).toEqual(
    Array.from({ length: 10 }, (_, index) => addMonths('1990-11', index * 48)),
  );
  expect(comparedMonths(months.slice(-12), 13)).toHaveLength(12);
  expect(comparedMonths(months.slice(-9), 2)).toEqual(['2026-03', '2026-11']);
});
