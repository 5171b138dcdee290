import { expect, it } from 'vitest';
import { firstComparison, stepped } from '../../../../explorer/browser/parts/periods.ts';

const LOADED = ['2023-11', '2023-12', '2024-02', '2024-03'];

it.each([
  ['2023-12', 1, '2024-02'],
  ['2023-11', -1, undefined],
  ['2023-11..2023-12', 1, '2023-12..2024-02'],
  ['2024', 1, undefined],
  ['2023..2024', 1, '2023-11'],
  ['2023..2024', -1, '2024-03'],
  ['soon', 1, '2023-11'],
])('steps from %s by %i to %s', (period, by, next) => expect(stepped(period, LOADED, by)).toBe(next));

it.each([
  ['2024-02', '2024-02', '2023-12'],
  ['2023-11', '2023-12', '2023-11'],
  ['2023-11..2024-02', '2024-03', '2023-11..2024-02'],
  ['2024', '2024', '2023-11..2023-12'],
  ['2023..2024', '2024-02..2024-03', '2023-11..2023-12'],
])('from %s, first compares %s with %s', (from, period, against) => {
  expect(firstComparison(from, LOADED)).toEqual({ period, against });
});
