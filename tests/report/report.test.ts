import { describe, expect, test } from 'vitest';
import { addMonths, monthsBetween } from '../../model/calendar/month.ts';
import { renderArchiveIndex } from '../../report/archive-index.ts';
import { rowsOf } from '../../report/page/table.ts';
import { renderReport } from '../../report/report.ts';
import { comparedMonths } from '../../report/sections/over-time.ts';
import { boundsOf } from '../../report/trips/station-map.ts';
import { ask } from '../analysis/period.ts';
import { csvFile, figuresOf, flightRows, reportOf, tripRows, wordsOf } from './files.ts';

const flight = (date, origin, destination, delay) => ({ date, origin, destination, delay });

describe('flights', async () => {
  const path = csvFile(flightRows(['2024-01', '2024-02', '2024-04']));
  const report = await reportOf(path);
  const figures = figuresOf(report.html);

  test('the same data gives the same bytes', async () => {
    expect((await reportOf(path)).html).toBe(report.html);
  });

  test('a file with every column has every figure', () => {
    expect(Object.keys(figures)).toEqual(
      expect.arrayContaining([
        ...['map', 'days', 'states', 'hub-delays', 'hours', 'spread', 'carriers', 'causes', 'knock-on'],
        ...['busiest-routes', 'longest-routes', 'degree', 'pagerank', 'betweenness', 'triangles', 'lifelines'],
        ...['traffic', 'punctuality', 'hub-ranks', 'turnover', 'sources', 'quality', 'parameters'],
      ]),
    );
  });

  test('names the missing month, the airport that cannot be placed, and the source once', () => {
    const words = wordsOf(report.html);
    expect(words).toContain('The flight network from January to April 2024');
    expect(words).toContain('1 month of this period is not loaded, and so not counted: 2024-03.');
    expect(words).toMatch(/1 airport cannot be placed.*?: ZZZ\./);
    const { name, size, sha256 } = report.manifest.inputs[0].sources[0];
    expect(rowsOf(figures.sources.table)).toEqual([
      { name, size, sha256, rejected: 0, months: '2024-01 to 2024-02, 2024-04' },
    ]);
  });

  test('counts the routes that opened and closed as `changes` does', async () => {
    const february = await report.data.other({ first: '2024-02', last: '2024-02' });
    const changes = await ask(february, 'changes', { against: '2024-01' });
    const count = (kind) => changes.filter((row) => row.kind === kind).length;
    expect(count('route opened')).toBeGreaterThan(0);
    expect(rowsOf(figures.turnover.table)[0]).toMatchObject({
      month: '2024-02',
      opened: count('route opened'),
      closed: count('route closed'),
    });
  });

  test('a single month is compared with the one before it', async () => {
    const { html } = await reportOf(path, { period: '2024-02' });
    expect(wordsOf(html)).toContain('The network gained 1 airport and lost none.');
    expect(rowsOf(figuresOf(html).opened.table).map(({ codes }) => codes)).toContain('BTV–ORD');
  });

  test('says why a result that the run skipped is not shown', async () => {
    const results = new Map([...report.results].filter(([name]) => name !== 'betweenness'));
    const manifest = { ...report.manifest, skipped: [{ name: 'betweenness', reason: 'It is too costly.' }] };
    expect(wordsOf(await renderReport({ data: report.data, manifest, results }))).toContain(
      'The go-betweens. It is too costly.',
    );
  });

  test('carries the licences of what it bundles', () => {
    for (const name of ['@observablehq/plot', 'd3-geo', 'us-atlas', 'SIL Open Font License']) {
      expect(report.html.slice(report.html.indexOf('<footer>'), report.html.indexOf('</footer>'))).toContain(name);
    }
  });
});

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
  expect(words).toContain('On 2 January 2024, 75% of flights arrived late, against 30% overall.');
  expect(words).toContain('One in 10 was an hour late or more.');
  expect(words).toContain('The files have flights on 2 of the 31 days');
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

test('a long period compares a few like months, from one end to the other', () => {
  const months = monthsBetween('1987-10', '2026-11');
  expect(comparedMonths(months, 13)).toEqual(
    Array.from({ length: 10 }, (_, index) => addMonths('1990-11', index * 48)),
  );
  expect(comparedMonths(months.slice(-12), 13)).toHaveLength(12);
  expect(comparedMonths(months.slice(-9), 2)).toEqual(['2026-03', '2026-11']);
});

describe('trips', () => {
  test('the artefacts of the usage layout are stated in place of their charts', async () => {
    const rows = Array.from({ length: 30 }, (_, index) => {
      const minutes = 3000 + 60 * index;
      return {
        ...{ anio: 2010, mes: 5, fecha_referencia: '2010-05-01 00:00:00', bici: index + 1, mins_viaje: minutes },
        ...{ hrs_viaje: minutes / 60, dias_viaje: minutes / 1440, distancia_approx: (minutes / 60) * 16 },
      };
    });
    const { html } = await reportOf(csvFile(rows));
    expect(wordsOf(html)).toContain('Bike use in May 2010 rows 30 bikes 30');
    expect(wordsOf(html)).toMatch(/look like totals.*stamped midnight.*16 km\/h/);
    expect(Object.keys(figuresOf(html))).toEqual(['workload', 'bikes-due', 'sources', 'quality', 'parameters']);
  });

  test('2,000 stations give a small page that has every station and its busiest routes', async () => {
    const { html, data } = await reportOf(csvFile(tripRows(60_000, 2000)));
    const { table, chart } = figuresOf(html).map;
    expect(Buffer.byteLength(html)).toBeLessThan(2_000_000);
    expect(table.cells).toHaveLength(2000);
    expect(wordsOf(html)).toContain('The map has each station’s 8 busiest routes.');
    const busiest = await ask(data, 'routes', { where: "origin = 'S7'" }, 8);
    const kept = rowsOf(chart.routes).filter(({ origin }) => origin === 'S7');
    expect(kept.map(({ destination, count }) => [destination, count])).toEqual(
      busiest.map((row) => [row.destination, row.flights]),
    );
  });

  test('a far depot, and a station at 0, 0, stay off the plot', () => {
    const station = (longitude, latitude, departures) => ({ longitude, latitude, departures, arrivals: 0 });
    const city = [station(-74, 40.7, 500), station(-73.9, 40.8, 500), station(-73.89, 40.75, 1)];
    expect(boundsOf([...city, station(-73.6, 45.5, 1), station(0, 0, 900)])).toEqual(
      [-74, 40.7, -73.89, 40.8].map((degrees) => expect.closeTo(degrees, 2)),
    );
    expect(boundsOf([station(null, null, 1)])).toBeNull();
  });
});

describe('the archive index', () => {
  test('links to every run, the latest first', () => {
    const run = (period, id) => ({ period, run: id, createdAt: '2024-07-01T06:00:00.000Z' });
    const html = renderArchiveIndex('<flights>', [
      run('2024-01', 'a'),
      run('2023-07..2024-06', 'b'),
      run('2024-01', 'c'),
    ]);
    expect([...html.matchAll(/<a href="(.*?)"/g)].map(([, address]) => address)).toEqual(
      ['2023-07..2024-06/b', '2024-01/c', '2024-01/a'].flatMap((path) => [
        `${path}/report.html`,
        `${path}/manifest.json`,
      ]),
    );
    expect(html).not.toMatch(/<flights>|<script/);
  });

  test('says when there is no run', () => {
    expect(wordsOf(renderArchiveIndex('flights', []))).toContain('Nothing has been analysed yet.');
  });
});
