import { expect, test } from 'vitest';
import { monthInName } from '../../formats/rows/calendar.ts';
import { splitCells } from '../../formats/text/cells.ts';
import { decoderOf } from '../../formats/text/encoding.ts';
import { readDate } from '../../formats/values/dates.ts';
import { findDecimalMark } from '../../formats/values/numbers.ts';
import { parseCell } from '../../formats/values/spellings.ts';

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
  [['1,283', '123,456'], '.', undefined],
  [['966.667', '3625'], '.', '.'],
  [['1.037', '12,5'], ',', ','],
  [['1.037', '250'], ',', undefined],
])('the values %j, where %s is usual, show the decimal mark %s', (values, usual, expected) => {
  expect(findDecimalMark(values, usual).mark).toBe(expected);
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

test.each(['2021-03-01', '2021/3/1', '20210301', '44256', '1-Mar-21', 'March 1, 2021', '1614556800000'])(
  'the date %s is the first of March in either order',
  (text) => {
    const date = { year: 2021, month: 3, day: 1 };
    expect(readDate(text)).toMatchObject({ 'month-first': date, 'day-first': date });
  },
);

test('a day that the month lacks is no date', () => {
  expect(readDate('2021-02-29')['month-first']).toBeUndefined();
});

test.each([
  ['On_Time_Reporting_Carrier_On_Time_Performance_1987_present_2024_1.zip', '2024-01'],
  ['all_2023_12.zip/2023-11.csv', '2023-11'],
  ['export_2024-01-15.csv', undefined],
  ['2023_01_to_2023_06.csv', undefined],
])('the name %s gives the month %s', (name, expected) => {
  expect(monthInName(name)).toBe(expected);
});

test.each([
  ['a,"b,""c""",', ['a', 'b,"c"', '']],
  ['a, "b" ,c"d', ['a', 'b', 'c"d']],
  ['a,"b', 'open'],
  ['a,"b"c', 'broken'],
])('the line %s splits into %j', (line, expected) => {
  expect(splitCells(line, ',')).toEqual(expected);
});

test('text that is partly UTF-8 and partly Windows-1252 keeps both, wherever a chunk ends', () => {
  const bytes = Buffer.concat([Buffer.from('\uFEFFRío '), Buffer.from('Café \x80', 'latin1')]);
  for (let cut = 0; cut <= bytes.length; cut++) {
    const decoder = decoderOf('Windows-1252');
    const text = decoder.write(bytes.subarray(0, cut)) + decoder.write(bytes.subarray(cut)) + decoder.end();
    expect(text).toBe('Río Café €');
  }
});
