import { expect, test } from 'vitest';
import { parseCell } from '../../../formats/values/spellings.ts';

test.each([
  ['1,037', '.', 1037],
  ['1,037', ',', 1.037],
  ['1.037', undefined, 1037],
  ['123,456', '.', 123_456],
  ['1.234,5', ',', 1234.5],
  ['1,234.5', '.', 1234.5],
  ['1\u00A0234', '.', 1234],
  ['−7', '.', -7],
  ['(7)', '.', -7],
  ['1E+02', '.', 100],
  ['１２', '.', 12],
  ['="0730"', '.', 730],
  ['NA', '.', null],
  ['about 5', '.', undefined],
  ['0x10', '.', undefined],
])('the number %s, with the decimal mark %s, is %s', (cell, mark, expected) => {
  expect(parseCell(cell, 'number', mark)).toBe(expected);
});

test.each([
  ['5', 5],
  ['1058.0', 1058],
  ['7:30', 730],
  ['12:05 AM', 5],
  ['12:05:59 p. m.', 1205],
  ['2024-01-05T21:40:00Z', 2140],
  ['13:00 PM', undefined],
])('the clock time %s is %s', (cell, expected) => {
  expect(parseCell(cell, 'clock', '.')).toBe(expected);
});
