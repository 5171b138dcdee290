// tests/long/networkx/ opens the same files with NetworkX.
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { SaxesParser } from 'saxes';
import { afterAll, expect, test } from 'vitest';
import { Flightgraph } from '../../client/index.ts';
import { sqlFile } from '../../util/sql.ts';

const folder = mkdtempSync(join(tmpdir(), "export [it's] "));
const messages = [];
const client = new Flightgraph({ env: { FLIGHTGRAPH_HOME: folder }, onMessage: (line) => messages.push(line) });
const duckdb = await (await DuckDBInstance.create(':memory:')).connect();
afterAll(() => rmSync(folder, { recursive: true }));

function fileOf(name, lines) {
  writeFileSync(join(folder, name), `${lines.join('\n')}\n`);
  return join(folder, name);
}

const select = async (columns, path) =>
  (await duckdb.runAndReadAll(`SELECT ${columns} FROM read_parquet(${sqlFile(path)})`)).getRowObjectsJson();

const flights = fileOf('flights.csv', [
  'FL_DATE,OP_CARRIER,ORIGIN,DEST,DISTANCE',
  '2024-01-01,UA,SFO,ORD,1800',
  '2024-02-01,UA,SFO,ORD,1800',
  '2024-02-02,AA,ORD,DFW,800',
  '2024-02-03,UA,DFW,SFO,1400',
]);

const NAME = `</node> & "Pier" 'é😀'`;
const trips = fileOf('trips.csv', [
  'started_at,ended_at,start_station_id,start_station_name,start_lat,start_lng,end_station_id,end_station_name,end_lat,end_lng',
  ...[
    `A<1>,"${NAME.replaceAll('"', '""')}",40.7,-74,2,Bell\uFFFF Street,40.8,-73.9`,
    '2,Bell\uFFFF Street,40.8,-73.9,2,Bell\uFFFF Street,40.8,-73.9',
    '2,Bell\uFFFF Street,40.8,-73.9,3,Nowhere,,',
    '2,Bell\uFFFF Street,40.8,-73.9,,,,',
  ].map((ends) => `2024-01-15 08:00:00,2024-01-15 08:10:00,${ends}`),
]);

test('Parquet has the tables of GraphFrames, with the numbers of query', async () => {
  const out = join(folder, 'graph');
  const paths = await client.export({ file: flights, to: 'parquet', with: 'flights', out });
  expect(paths).toEqual(['vertices', 'edges', 'flights'].map((name) => join(out, `${name}.parquet`)));
  const ranks = await client.query('pagerank', { file: flights });
  expect(await select('id AS code, pagerank', paths[0])).toEqual(
    expect.arrayContaining(ranks.map(({ code, pagerank }) => ({ code, pagerank }))),
  );
  expect(await select('src, dst, weight::INTEGER AS weight, typeof(weight) AS type, distance', paths[1])).toEqual([
    { src: 'SFO', dst: 'ORD', weight: 2, type: 'BIGINT', distance: 1800 },
    { src: 'DFW', dst: 'SFO', weight: 1, type: 'BIGINT', distance: 1400 },
    { src: 'ORD', dst: 'DFW', weight: 1, type: 'BIGINT', distance: 800 },
  ]);

  await client.export({ file: flights, to: 'parquet', with: 'flights', out, carrier: 'ua', period: '2024-02' });
  expect(await select('src, dst, date, typeof(date) AS type, month', paths[2])).toEqual([
    { src: 'SFO', dst: 'ORD', date: '2024-02-01', type: 'DATE', month: '2024-02' },
    { src: 'DFW', dst: 'SFO', date: '2024-02-03', type: 'DATE', month: '2024-02' },
  ]);
});

test('totals have their passengers, can be weighed by them, and have no single flights', async () => {
  const file = fileOf('segments.csv', [
    'YEAR,MONTH,ORIGIN,DEST,DEPARTURES_PERFORMED,PASSENGERS,SEATS',
    '2024,1,JFK,LHR,30,6000,8000',
    '2024,1,LHR,JFK,2,0,0',
  ]);
  const out = join(folder, 'totals');
  const [vertices, edges] = await client.export({ file, to: 'parquet', by: 'passengers', out });
  expect(await select('src, flights, passengers, weight, loadFactor', edges)).toEqual([
    { src: 'JFK', flights: '30', passengers: '6000', weight: '6000', loadFactor: 0.75 },
    { src: 'LHR', flights: '2', passengers: '0', weight: '0', loadFactor: null },
  ]);
  expect(await select('passengers, degree', vertices)).toEqual(Array(2).fill({ passengers: '6000', degree: '6000' }));
  await expect(client.export({ file, to: 'parquet', with: 'flights', out })).rejects.toThrow('needs single flights');
});

test('trips without both stations are counted, and not written', async () => {
  const [, , singles] = await client.export({ file: trips, to: 'parquet', with: 'trips', out: join(folder, 'bikes') });
  expect(await select('src, dst', singles)).toHaveLength(3);
  expect(messages).toContain('Left out: 1 trip without both stations.');
});

test.each(['gexf', 'graphml'])('in %s, names stay text', async (format) => {
  messages.length = 0;
  const [path] = await client.export({ file: trips, out: join(folder, `trips.${format}`) });
  const [parser, tags, texts] = [new SaxesParser({ xmlns: false }), [], []];
  parser.on('opentag', (tag) => tags.push(tag) && texts.push(tag.attributes.value));
  parser.on('text', (text) => texts.push(text));
  parser.write(readFileSync(path, 'utf8')).close();
  const all = (element, attribute) =>
    tags.filter(({ name }) => name === element).map((tag) => tag.attributes[attribute]);
  expect(all('node', 'id').sort()).toEqual(['2', '3', 'A<1>']);
  expect(all('edge', 'source').sort()).toEqual(['2', '2', 'A<1>']);
  expect(texts).toEqual(expect.arrayContaining([NAME, 'Bell\uFFFD Street']));
  expect(messages.join()).toContain('written as U+FFFD');
});

test('GeoJSON keeps what it cannot draw, and says so', async () => {
  const [path] = await client.export({ file: trips, by: 'routes', out: join(folder, 'trips.geojson') });
  const { features } = JSON.parse(readFileSync(path, 'utf8'));
  expect(
    features.map(({ geometry, properties: { kind, id, src, dst } }) => [
      kind,
      id ?? `${src} ${dst}`,
      geometry?.coordinates.flat(2).join(),
    ]),
  ).toEqual([
    ['route', '2 2', undefined],
    ['route', '2 3', undefined],
    ['route', 'A<1> 2', '-74,40.7,-73.9,40.8'],
    ['station', '2', '-73.9,40.8'],
    ['station', '3', undefined],
    ['station', 'A<1>', '-74,40.7'],
  ]);
  expect(messages.at(-1)).toMatch(/no geometry: 1 station without coordinates.*1 route back to the same station/);
});

test.each([
  [{ out: undefined }, '--out must name'],
  [{ out: 'network.xml' }, 'Choose a format with --to'],
  [{ to: 'csv' }, '--to cannot be "csv"'],
  [{ by: 'rotes' }, 'Did you mean routes'],
  [{ with: 'flights' }, '--with flights only goes with --to parquet'],
  [{ to: 'parquet', with: 'trips' }, 'These are flights'],
  [{ out: join(flights, 'a.gexf') }, 'cannot be written'],
  [{ out: join(flights, 'a'), to: 'parquet' }, 'cannot be written'],
])('%o is refused', (options, message) =>
  expect(client.export({ file: flights, out: join(folder, 'a.gexf'), ...options })).rejects.toThrow(message),
);

test('a file that is being read is never replaced', async () => {
  const file = join(folder, 'flights.parquet');
  copyFileSync(flights, file);
  await expect(client.export({ file, to: 'parquet', with: 'flights', out: folder })).rejects.toThrow('would be lost');
  expect(readFileSync(file)).toEqual(readFileSync(flights));
});
