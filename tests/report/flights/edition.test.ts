import { expect, test } from 'vitest';
import { rowsOf } from '../../../report/page/table.ts';
import { csvFile, figuresOf, reportOf, wordsOf } from '../files.ts';

const flight = (date, origin, destination, delay) => ({ date, origin, destination, delay });

test('findings, days and the spread of delays are computed from the flights', async () => {
  const times = (count, ...given) => Array.from({ length: count }, () => flight(...given));
  const { html } = await reportOf(
    csvFile([
      ...times(60, '2024-01-01', 'SFO', 'ORD', 14),
      ...times(10, '2024-01-02', 'ORD', 'SFO', -100),
      ...times(20, '2024-01-02', 'ORD', 'DFW', 15),
      ...times(10, '2024-01-02', 'ORD', 'DFW', 500),
    ]),
  );
  const words = wordsOf(html);
  expect(words).toContain('Chicago (ORD) saw 100 flights in and out, and 40.0% of all departures.');
  expect(words).toContain('60 flights went from San Francisco (SFO) to Chicago (ORD), more than on any other route.');
  expect(words).toContain('On 2 January 2024, 75% of flights were not on time, against 30% overall.');
  expect(words).toContain('One in 10 was an hour late or more.');
  expect(words).toContain('January 2024 is partial: its files go through 2 January 2024.');
  expect(words).toContain('Carriers. The files have no carriers.');
  const { spread, 'one-way': oneWay } = figuresOf(html);
  const bins = rowsOf(spread.table).filter(({ flights }) => flights > 0);
  expect(bins.map(({ range, flights }) => [range, flights])).toEqual([
    ['−41 minutes or less', 10],
    ['10 to 14 minutes', 60],
    ['15 to 19 minutes', 20],
    ['120 minutes or more', 10],
  ]);
  expect(rowsOf(oneWay.table)).toEqual([{ route: 'Chicago to Dallas/Fort Worth', codes: 'ORD–DFW', count: 30 }]);
});

test('a tie is not told as a lead, and a file without delays says so', async () => {
  const rows = [flight('2024-01-01', 'SFO', 'ORD'), flight('2024-01-01', 'ORD', 'SFO')];
  const words = wordsOf((await reportOf(csvFile(rows))).html);
  expect(words).not.toContain('Busiest airport');
  expect(words).toContain('as many as on any route');
  expect(words).toContain('The files have no arrival or departure delays.');
  expect(words).not.toContain('on time');
});
