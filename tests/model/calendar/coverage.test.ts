import { expect, it } from 'vitest';
import { partialFile } from '../../../model/calendar/coverage.ts';

const days = (first, last, step = 1) => Array.from({ length: (last - first) / step + 1 }, (_, at) => first + at * step);

it.each([
  ['every other day', { days: days(1, 31, 2) }, undefined],
  ['all but the last six', { days: days(1, 25) }, undefined],
  ['no days', { days: [] }, undefined],
  ['totals that are dated on its first day', { days: [1], totals: true }, undefined],
  ['flights of its first day', { days: [1] }, { partialThrough: '2024-01-01', missingDays: null }],
  ['all but the last week', { days: days(1, 24) }, { partialThrough: '2024-01-24', missingDays: null }],
  [
    'all but a week in the middle',
    { days: [...days(1, 9), ...days(17, 31)] },
    { partialThrough: '2024-01-31', missingDays: '10..16' },
  ],
  [
    'every third day',
    { days: days(25, 31, 3) },
    { partialThrough: '2024-01-31', missingDays: '1..24, 26..27, 29..30' },
  ],
])('judges a file of January that has %s', (_, covered, partial) => {
  expect(partialFile('2024-01', covered)).toEqual(partial);
});
