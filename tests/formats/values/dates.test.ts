import { expect, test } from 'vitest';
import { readDate } from '../../../formats/values/dates.ts';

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
