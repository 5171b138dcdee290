import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { analysesOf } from '../../../analysis/catalog.ts';
import { archiveEntries } from '../../../analysis/running/archive.ts';
import { UnsupportedError } from '../../../model/errors.ts';
import { file, lines } from '../../formats/reading.ts';
import { periodOfFile } from '../../support/file-periods.ts';
import { noSamples, sampleJson } from '../../support/samples.ts';
import { forAll } from '../arbitrary.ts';
import { answer, ask, byCode } from '../period.ts';
import { periodOfSample } from '../sample-periods.ts';

const periodOf = (text, options = {}) => periodOfFile(file(text).path, options);

const SEGMENTS = lines(
  'YEAR,MONTH,CARRIER,ORIGIN,DEST,DEPARTURES_PERFORMED,PASSENGERS,SEATS,DISTANCE',
  '2024,1,UA,SFO,ORD,10,900,1000,1846',
  '2024,1,AA,SFO,ORD,5,100,1000,1846',
  '2024,1,UA,ORD,SFO,8,600,800,1846',
  '2024,1,FX,MEM,SFO,30,0,0,1806',
  '2024,1,UA,SFO,BTV,0,0,0,2560',
);

describe('totals answer as the same edges written one to a row', () => {
  const LAYOUTS = {
    flights: {
      codes: ['ATL', 'BOS', 'LHR', 'ORD', 'SFO'],
      header: 'year,month,carrier,origin,destination,distance,passengers,seats',
      cells: (row, times) => [row.carrier, row.from, row.to, row.miles, row.passengers * times, 200 * times],
      more: [
        ['pagerank', { by: 'passengers' }],
        ['degree', { by: 'seats' }],
        ['routes', { where: "carrier = 'UA' and passengers >= 100", sort: 'loadFactor' }],
      ],
    },
    trips: {
      codes: ['1', '2', '3', '40', '50'],
      header: 'year,month,start_station_id,end_station_id',
      cells: (row) => [row.from, row.to],
      more: [['routes', { where: "month = '2024-01'" }]],
    },
  };

  test.each(Object.keys(LAYOUTS))('for %s', { timeout: 120_000 }, async (kind) => {
    const { codes, header, cells, more } = LAYOUTS[kind];
    const row = fc.record({
      month: fc.constantFrom(1, 2),
      carrier: fc.constantFrom('AA', 'UA'),
      from: fc.constantFrom(...codes),
      to: fc.constantFrom(...codes),
      miles: fc.constantFrom(300, 900),
      passengers: fc.constantFrom(0, 50, 180),
      count: fc.integer({ min: 0, max: 5 }),
    });
    const always = [1, 2].map((month) => {
      return { month, carrier: 'UA', from: codes[0], to: codes[1], miles: 300, passengers: 90, count: 2 };
    });
    const questions = [
      ...archiveEntries(kind)
        .filter(({ analysis }) => !analysis.needsSingleEdges && !['quality', 'changes'].includes(analysis.name))
        .map(({ analysis, given }) => [analysis.name, given]),
      ['paths', { from: codes[0], to: codes[1] }],
      ['hops', { to: codes[1] }],
      ['indirect', {}],
      ...more,
    ];
    const answers = async (text, carrier) => {
      const data = await periodOf(text, { carrier, column: text.includes('count') ? [] : [`${kind}=`] });
      const all = [];
      for (const [name, given] of questions) {
        const refused = (error) => (error instanceof UnsupportedError ? error.message : Promise.reject(error));
        all.push([name, given, await ask(data, name, given).catch(refused)]);
      }
      return all;
    };
    const carriers = fc.constantFrom(undefined, ...(kind === 'flights' ? ['UA'] : []));
    await forAll(4, [fc.array(row, { maxLength: 20, size: 'max' }), carriers], async (some, carrier) => {
      const rows = [...always, ...some];
      const totals = rows.map((each) => [2024, each.month, ...cells(each, each.count), each.count].join());
      const singles = rows.flatMap((each) => Array(each.count).fill([2024, each.month, ...cells(each, 1)].join()));
      expect(await answers(lines(`${header},count`, ...totals), carrier)).toEqual(
        await answers(lines(header, ...singles), carrier),
      );
    });
  });
});

test('passengers, seats and the load factor are summed by period, route and airport', async () => {
  const data = await periodOf(SEGMENTS);
  expect(await ask(data, 'summary')).toMatchObject([
    { flights: 53, airports: 3, routes: 3, passengers: 1600, seats: 2800, loadFactor: 4 / 7, distance: 96_638 },
  ]);
  expect(await ask(data, 'routes', { sort: 'passengers' })).toMatchObject([
    { origin: 'SFO', flights: 15, passengers: 1000, seats: 2000, loadFactor: 0.5 },
    { origin: 'ORD', flights: 8, passengers: 600, seats: 800, loadFactor: 0.75 },
    { origin: 'MEM', flights: 30, passengers: 0, seats: 0, loadFactor: null },
  ]);
  expect(await ask(data, 'routes', { where: 'loadFactor > 0.6' })).toMatchObject([{ origin: 'ORD' }]);
  expect(byCode(await ask(data, 'airports'), 'passengers')).toEqual({ SFO: 1600, ORD: 1600, MEM: 0 });
  expect(byCode(await ask(data, 'degree', { by: 'passengers' }), 'out')).toEqual({ SFO: 1000, ORD: 600, MEM: 0 });
});

test('carriers have their own totals', async () => {
  expect(await ask(await periodOf(SEGMENTS), 'carriers')).toEqual([
    {
      carrier: 'FX',
      flights: 30,
      airports: 2,
      routes: 1,
      passengers: 0,
      seats: 0,
      loadFactor: null,
      name: 'Federal Express Corporation',
    },
    {
      carrier: 'UA',
      flights: 18,
      airports: 2,
      routes: 2,
      passengers: 1500,
      seats: 1800,
      loadFactor: 5 / 6,
      name: 'United Air Lines Inc.',
    },
    {
      carrier: 'AA',
      flights: 5,
      airports: 2,
      routes: 1,
      passengers: 100,
      seats: 1000,
      loadFactor: 0.1,
      name: 'American Airlines Inc.',
    },
  ]);
  expect(await ask(await periodOf(SEGMENTS, { carrier: 'ua' }), 'summary')).toMatchObject([
    { flights: 18, passengers: 1500 },
  ]);
});

test('airports go by their countries and their ICAO codes too', async () => {
  const data = await periodOf(lines('carrier,origin,dest,count', 'UA,SEA,LHR,3', 'AC,SEA,YYZ,2'), { month: '2024-01' });
  for (const where of [
    "destinationCountry = 'GB'",
    "destinationCountry = 'GB' or carrier = 'XX'",
    "destination = 'egll'",
  ]) {
    expect(await ask(data, 'routes', { where })).toMatchObject([{ destination: 'LHR' }]);
  }
  expect(await ask(data, 'motif', { pattern: '(a)-[]->(b)', where: "b.country = 'CA'" })).toMatchObject([{ b: 'YYZ' }]);
});

test('--by passengers is refused where the files have none', async () => {
  const data = await periodOf(lines('origin,dest,count', 'SFO,ORD,3'), { month: '2024-01' });
  await expect(ask(data, 'pagerank', { by: 'passengers' })).rejects.toThrow('--by passengers needs passengers');
  expect((await answer(data, 'routes')).columns).not.toContain('passengers');
});

test('analyses of single flights say why they cannot run', async () => {
  const data = await periodOf(SEGMENTS);
  const given = { itinerary: { from: 'SFO', to: 'ORD', date: '2024-01-02' } };
  const names = analysesOf('flights').flatMap(({ name, needsSingleEdges }) => (needsSingleEdges ? [name] : []));
  expect(names).toEqual([
    'flights',
    'delays',
    'itinerary',
    'knock-on',
    'punctuality',
    'chronic-delays',
    'cancellations',
    'taxi-times',
  ]);
  for (const [name, parameters] of [
    ...names.map((each) => [each, given[each]]),
    ['motif', { pattern: '(a)-[]->(b)', on: 'flights' }],
  ]) {
    await expect(ask(data, name, parameters)).rejects.toThrow(
      /needs single flights, and the files of 2024-01 hold totals/,
    );
  }
});

test('a period of totals and of single flights is added up with a warning', async () => {
  const singles = file(lines('date,origin,dest,delay', '2024-02-01,SFO,ORD,5', '2024-02-02,SFO,ORD,7'));
  const data = await periodOfFile([file(SEGMENTS, 'segments.csv').path, singles.path]);
  expect(await answer(data, 'summary')).toMatchObject({
    rows: [{ flights: 55, passengers: 1600, meanArrivalDelay: 6 }],
    notes: [
      expect.stringContaining('adds up totals (2024-01) and single flights (2024-02)'),
      expect.stringContaining('The files of 2024-02 have no passengers'),
      expect.stringContaining('The files of 2024-02 have no seats'),
      expect.stringContaining('a share of completed flights'),
    ],
  });
  await expect(ask(data, 'delays')).rejects.toThrow('Keep --period within 2024-02');
  const oneMonth = await periodOfFile([
    file(SEGMENTS, 'segments.csv').path,
    file('date,origin,dest\n2024-01-09,SFO,JFK').path,
  ]);
  expect((await answer(oneMonth, 'degree')).notes).toEqual([
    expect.stringContaining('totals (2024-01) and single flights (2024-01)'),
  ]);
});

describe.skipIf(noSamples)('real totals', { timeout: 60_000 }, () => {
  test("a month of T-100 gives its reference's totals and PageRanks", async () => {
    const { summary, pagerank } = sampleJson('t100_international_2024_01.reference.json');
    const data = await periodOfSample('t100_international_2024_01.csv');
    expect(await ask(data, 'summary')).toMatchObject([summary]);
    for (const by of ['flights', 'passengers']) {
      const near = Object.entries(pagerank[by]).map(([code, rank]) => [code, expect.closeTo(rank, 9)]);
      expect(byCode(await ask(data, 'pagerank', { by }), 'pagerank')).toEqual(Object.fromEntries(near));
    }
  });

  test('the route counts of 2008 are 7,009,728 flights', async () => {
    const data = await periodOfSample('route_counts_2008.csv', { month: '2008-01' });
    expect(await ask(data, 'summary')).toMatchObject([{ flights: 7_009_728, routes: 5366 }]);
    expect(await ask(data, 'routes', {}, 1)).toMatchObject([{ origin: 'SFO', destination: 'LAX', flights: 13_788 }]);
  });
});
