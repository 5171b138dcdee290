import { expect, test } from 'vitest';
import { compileDateFormat } from '../../../formats/values/date-format.ts';

test.each([
  ['DD/MM/YYYY', '1/2/2021', '2021-02-01'],
  ['dd/mm/yy', '01/02/21 7:05 PM', '2021-02-01 7:05 PM'],
  ['%m%d%H%M', '1170605', '--01-17 06:05:00'],
  ['MMddHHmm', '01170605', '--01-17 06:05:00'],
  ["yyyy-MM-dd'T'HH:mm:ss", '2021-02-01T07:05:09', '2021-02-01 07:05:09'],
  ['%d %b %Y %I:%M %p', '1 feb 2021 7:05 PM', '2021-02-01 07:05:00 PM'],
  ['yyMMdd', 'UA_210201_ORD', '2021-02-01'],
  ['%Y%m', '202113', undefined],
])('%s reads %s as %s', (format, text, expected) => {
  expect(compileDateFormat(format)(text)).toBe(expected);
});

test.each(['', 'HH:mm', 'yyyy', 'dd/MM/MM', '%Q', 'day first'])('%j is no format of a date', (format) => {
  expect(compileDateFormat(format)).toBeUndefined();
});
