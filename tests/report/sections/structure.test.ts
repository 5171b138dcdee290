import { expect, test } from 'vitest';
import { rowsOf } from '../../../report/page/table.ts';
import { csvFile, figuresOf, reportOf, wordsOf } from '../files.ts';

test('a network with one hub is halved when that closes', async () => {
  const spokes = ['ATL', 'BOS', 'BTV', 'DEN', 'DFW', 'LAX', 'SEA', 'SFO'];
  const { html } = await reportOf(
    csvFile(spokes.map((destination) => ({ date: '2024-01-01', origin: 'ORD', destination }))),
  );
  expect(wordsOf(html)).toContain('Closing Chicago (ORD) alone halves the largest piece.');
  const rows = rowsOf(figuresOf(html).robustness.table);
  expect(rows[0]).toEqual({ removed: 0, busiest: 9, betweenness: 9, random: 9 });
  expect(rows.map(({ busiest }) => busiest)).toEqual([9, 1, 1, 1, 1, 1, 1, 1, 1, 0]);
});
