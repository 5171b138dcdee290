// Each flight once, within one delivery.
import { describe, expect, test } from 'vitest';
import { seeded } from '../../support/runs.ts';
import { column, file, lines, qualityOf, read } from '../reading.ts';

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const flights = (...rows) =>
  file(
    lines(
      'date,carrier,flight,origin,dest,crs_dep_time,arr_delay',
      ...rows.map(([n, time, delay]) => `2024-01-05,AA,${n},ATL,ORD,${time},${delay}`),
    ),
  );

describe.concurrent('a flight that two files have', () => {
  test.each([
    [
      'counts once, with the later values',
      [
        [
          [1, 800, 1],
          [2, 900, 2],
        ],
        [
          [2, 900, 20],
          [3, 900, 30],
        ],
      ],
      [1, 20, 30],
    ],
    ['is another at another time', [[[1, 800, 1]], [[1, 1400, 2]]], [1, 2]],
    ['is the same where one gives no time', [[[1, 800, 1]], [[1, '', 2]]], [2]],
    [
      'stands for only one of two that the earlier file has',
      [
        [
          [1, 800, 1],
          [1, 1400, 2],
        ],
        [[1, '', 3]],
      ],
      [2, 3],
    ],
    [
      'is paired with its equal first',
      [
        [
          [1, '', 1],
          [1, 800, 2],
        ],
        [[1, 800, 3]],
      ],
      [1, 3],
    ],
    ['counts once in three files', [[[1, 800, 1]], [[1, '', 2]], [[1, 800, 3]]], [3]],
    [
      'is not known without its number',
      [
        [
          ['', 800, 1],
          [2, 900, 2],
        ],
        [
          ['', 800, 1],
          [3, 900, 3],
        ],
      ],
      [1, 2, 1, 3],
    ],
  ])('%s', async (_, files, delays) => {
    const reading = await read(files.map((rows) => flights(...rows)));
    expect(column(reading, 'arrivalDelay')).toEqual(delays);
    const repeated = files.flat().length - delays.length;
    expect(reading.report).toMatchObject({ accepted: delays.length, repeated });
    expect(reading.months).toMatchObject([{ flights: delays.length, edges: delays.length, overlap: null }]);
  });

  test('leaves the month as one file of the same flights would', async () => {
    const [both, one] = [
      await read([flights([1, 800, 1], [2, 900, '']), flights([2, 900, 5])]),
      await read(flights([1, 800, 1], [2, 900, 5])),
    ];
    expect(both.months[0].content).toBe(one.months[0].content);
    expect(qualityOf(both, 'arrivalDelay')).toMatchObject({ missing: 0, bad: 0 });
  });
});

describe.concurrent('within one file', () => {
  const distinct = (count) => times(count, (at) => [at + 1, 800, at]);

  test.each([
    ['a few exact repeats stay', [...distinct(200), ...distinct(2)], 202],
    ['over 1% of them count once', [...distinct(200), ...distinct(3)], 200],
    ['a key that comes again with other values stays', [...distinct(3), [1, 800, 9]], 4],
    ['rows without the key stay', times(5, () => ['', 800, 1]), 5],
  ])('%s', async (_, rows, accepted) => {
    expect((await read(flights(...rows))).report).toMatchObject({ accepted, repeated: rows.length - accepted });
  });

  test('a long file is judged as a short one is, and its rejects keep their lines', async () => {
    const rows = times(120_000, (at) => `2024-01-${10 + (at % 20)},AA,${1 + Math.floor(at / 20)},ATL,ORD`);
    const reading = await read(
      lines('date,carrier,flight,origin,dest', [...rows, ...rows.slice(0, 1300), '2024-01-05,AA,1,,ORD'].join('\n')),
    );
    expect(reading.report).toMatchObject({ accepted: 120_000, repeated: 1300, rejected: 1 });
    expect(reading.rejects[0].line).toBe('121302');
  });
});

describe.concurrent('files without flight numbers', () => {
  const AIRPORTS = ['ATL', 'ORD', 'DFW', 'DEN', 'LAX'];
  const random = seeded(1);
  const month = times(6000, (at) => [
    `2024-01-${10 + Math.floor(at / 300)}`,
    ['AA', 'DL'][random(2)],
    AIRPORTS[random(5)],
    'SEA',
    random(300),
  ]);
  const overlapOf = async (width, ...parts) => {
    const header = ['date', 'carrier', 'origin', 'dest', 'arr_delay'].slice(0, width).join();
    const files = parts.map((rows, at) =>
      file(lines(header, ...rows.map((row) => row.slice(0, width).join())), `${at}.csv`),
    );
    return (await read(files)).months[0].overlap;
  };

  test('are all counted when they are the parts of one Spark job, however alike', async () => {
    const text = lines('date,origin,dest', ...Array(20).fill('2024-01-05,ATL,SEA'));
    const { months } = await read([0, 1].map((at) => file(text, `part-0000${at}-7f3a-c000.csv`)));
    expect(months).toMatchObject([{ flights: 40, overlap: null }]);
  });

  describe.each([4, 5])('of %i columns', (width) => {
    test.each([
      ['a corrected copy', month, month.map((row, at) => (at % 100 === 0 ? row.with(2, 'BOS') : row))],
      ['files that share some days', month.slice(0, 3000), month.slice(2100)],
    ])('are taken for copies: %s', async (_, ...parts) => {
      expect(await overlapOf(width, ...parts)).toContain('1.csv looks like a copy of 0.csv');
    });

    const shuffled = month.map((row) => [random(3), row]);
    test.each([
      ['files by carrier', ...['AA', 'DL'].map((carrier) => month.filter((row) => row[1] === carrier))],
      ['an export cut in the middle of a day', month.slice(0, 3150), month.slice(3150)],
      ['parts in no order', ...[0, 1, 2].map((part) => shuffled.flatMap(([own, row]) => (own === part ? [row] : [])))],
    ])('are not: %s', async (_, ...parts) => {
      expect(await overlapOf(width, ...parts)).toBeNull();
    });
  });
});

describe.concurrent('trips', () => {
  const clock = (seconds) => new Date(Date.UTC(2024, 4, 2, 6, 0, seconds)).toISOString().slice(0, 19).replace('T', ' ');
  const trips = (starts, bikeOf) =>
    file(
      lines(
        `started_at,ended_at,start_station_id,end_station_id${bikeOf ? ',bike_id' : ''}`,
        ...starts.map((at) => [clock(at), clock(at + 600), 'a', 'b', ...(bikeOf ? [bikeOf(at)] : [])].join()),
      ),
    );
  const from = (first, count, step = 7) => times(count, (at) => first + at * step);

  test.each([
    ['count once by their start, length, bike and stations', [trips([1, 2], String), trips([2, 3], String)], 3],
    ['are two on two bikes', [trips([1], () => 5), trips([1], () => 6)], 2],
    ['count once without bikes, where the files overlap', [trips(from(1, 300)), trips(from(701, 300))], 400],
    ['stay two where friends ended up in two parts', [trips(from(1, 300)), trips([1, ...from(2, 300)])], 601],
    ['stay two in one file that has only minutes and no bikes', [trips([0, 0, 60])], 3],
  ])('%s', async (_, files, count) => {
    expect((await read(files)).months).toMatchObject([{ flights: count, overlap: null }]);
  });
});
