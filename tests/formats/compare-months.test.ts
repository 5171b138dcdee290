import { expect, it } from 'vitest';
import { compareRows } from '../../formats/compare-months.ts';
import { deliver, file, lines, newFolder } from './reading.ts';

const range = (from, to) => Array.from({ length: to - from }, (_, at) => from + at);
const numbered = (numbers, delay = 0, carrier = 'AA') =>
  lines(
    'date,carrier,flight_num,origin,dest,arr_delay',
    ...numbers.map((n) => `2024-01-05,${carrier},${n},ORD,SFO,${delay}`),
  );
const timed = (numbers) => lines('date,origin,dest,arr_delay', ...numbers.map((n) => `2024-01-05,ORD,SFO,${n}`));
const bare = (count, day = '05') => lines('date,origin,dest', ...Array(count).fill(`2024-01-${day},ORD,SFO`));

it.each([
  ['the same flights with other delays', [numbered(range(1, 5))], numbered([3, 4, 5], 9), [2, 0, 2]],
  ['a flight that two earlier pieces have', [numbered([1, 2]), numbered([2, 3], 5)], numbered([2], 9), [1, 0, 1]],
  ['unnumbered rows that all differ', [timed(range(1, 40))], timed(range(20, 45)), [0, 20, 25]],
  ['too few such rows to tell', [timed(range(1, 40))], timed([1, 2]), [0, 0, 2]],
  ['more flights of a route, which only look alike', [bare(50)], bare(20), [0, 0, 20]],
  ['a day of such flights again', [bare(50), bare(9, '06')], bare(49), [0, 49, 49]],
  ['pieces of different layouts', [numbered([1, 2]), timed(range(1, 40))], numbered([2, 7], 99), [1, 0, 2]],
  ['the same numbers of another carrier', [numbered([1, 2])], numbered([1, 2], 0, 'DL'), [0, 0, 0, 'AA']],
])('compares %s', async (_, earlier, later, [repeated, copied, shared, ...lostOperators]) => {
  const pathOf = async (text) => (await deliver([file(text)])).months[0].path;
  const [path, ...paths] = await Promise.all([later, ...earlier].map(pathOf));
  const likeness = await compareRows('flights', paths, path, { scratch: newFolder() });
  expect(likeness).toMatchObject({ repeated, copied, shared, lostOperators });
});

const onRoutes = (counts, first) =>
  lines(
    'date,origin,dest,arr_delay',
    ...['SFO', 'LAX', 'SEA', 'BOS'].flatMap((to, at) =>
      range(0, counts[at]).map((n) => `2024-01-05,ORD,${to},${first + n}`),
    ),
  );

it.each([
  ['the same', [9, 14, 11, 8], 0, 'same'],
  ['other', [13, 9, 15, 5], 100, 'others'],
  ['as many, with other values,', [9, 14, 11, 8], 100, 'unsure'],
])('judges unnumbered flights that are %s on each route', async (_, counts, first, withoutKey) => {
  const [path, earlier] = await Promise.all(
    [onRoutes(counts, first), onRoutes([9, 14, 11, 8], 0)].map(
      async (text) => (await deliver([file(text)])).months[0].path,
    ),
  );
  expect(await compareRows('flights', [earlier], path, { scratch: newFolder() })).toMatchObject({ withoutKey });
});
