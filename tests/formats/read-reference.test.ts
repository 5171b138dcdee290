import { describe, expect, test } from 'vitest';
import { loadAirportTable } from '../../formats/flights/airport-table.ts';
import { mergeReference, readReference } from '../../formats/read-reference.ts';
import { NOTHING_IMPORTED } from '../../model/network/reference.ts';
import { noSamples, sample } from '../support/samples.ts';
import { airports, file, lines, newFolder, partAt, read } from './reading.ts';
import { xlsx } from './writers.ts';

const list = (content, options = {}) => readReference(file(content, 'list.csv'), newFolder(), options);
const stationsOf = ({ table }) => table.stationLists[0].stations;
const MASTER =
  'AIRPORT_SEQ_ID,AIRPORT_ID,AIRPORT,DISPLAY_AIRPORT_NAME,LATITUDE,LONGITUDE,AIRPORT_IS_CLOSED,AIRPORT_IS_LATEST';

describe('airports', () => {
  test('a newer Master Coordinate table changes a code, and the old code keeps its name', async () => {
    const { table } = await list(
      lines(MASTER, '1039799,10397,Q0Q,New Atlanta,,,0,1', '1039701,10397,ATL,Old Atlanta,33.6,-84.4,0,0'),
    );
    const newer = await loadAirportTable(table);
    expect(newer.describe('Q0Q')).toMatchObject({ name: 'New Atlanta', city: 'Atlanta', timeZone: 'America/New_York' });
    expect(newer.describe('ATL').name).toBe('Old Atlanta');
    expect(newer.idVersion).not.toBe(airports.idVersion);
    const { rows } = await read('origin_id,dest_id\n10397,10423\n', { month: '2024-01' }, { imported: table });
    expect(rows).toMatchObject([{ origin: 'Q0Q', destination: 'AUS' }]);
  });

  test("a user's list changes only what it says, and not how files read", async () => {
    const first = await list('id;iata;name;lat;lon\n1;lhr;Heathrow;51,47;-0,454\n2;ATL;Home;999;0\n');
    const second = await list(
      xlsx({
        a: [
          ['code', 'city'],
          ['LHR', 'London'],
        ],
      }),
    );
    const table = await loadAirportTable(mergeReference(first.table, second.table));
    expect(table.describe('LHR')).toMatchObject({
      name: 'Heathrow',
      city: 'London',
      longitude: -0.454,
      timeZone: 'Europe/London',
    });
    expect(table.describe('ATL')).toEqual({ ...airports.describe('ATL'), name: 'Home' });
    expect(table.idVersion).toBe(airports.idVersion);
    expect(first.warnings).toEqual([expect.stringMatching(/coordinates.*line 3/)]);
  });
});

test.each([
  [
    'airports',
    'Code,Description\nATL,"Atlanta, GA: Hartsfield-Jackson"',
    { code: 'ATL', city: 'Atlanta', state: 'GA' },
  ],
  ['airports', 'Code,Description\n10397,"Atlanta, GA: Hartsfield-Jackson"', { code: 'ATL', id: 10397 }],
  ['airports', 'id,name,lat,lon\nATL,Atlanta,33.6,-84.4', { code: 'ATL', id: null, latitude: 33.6 }],
  ['carriers', 'Code,Description\nNA,North American', { code: 'NA', name: 'North American' }],
  ['carriers', 'IATA_CODE,AIRLINE\nUA,United', { code: 'UA', name: 'United' }],
])('a list of %s is known by its columns and values: %j', async (kind, text, entry) => {
  const reading = await list(lines(text));
  expect(reading).toMatchObject({ listName: kind, table: { ...NOTHING_IMPORTED, [kind]: [entry] }, warnings: [] });
});

test.each([
  'origin,dest,carrier,name\nATL,ORD,AA,x',
  'id,name,start_station_id,end_station_id\n1,x,2,3',
  'Code,Description\n1,January\n2,February',
])('%j is no list', async (text) => {
  await expect(list(lines(text))).rejects.toThrow(/^list.csv: .*A list needs/);
});

const ELM = { name: 'Elm', latitude: 19.4, longitude: -99.1 };
const POINT = { type: 'Point', coordinates: [-99.1, 19.4] };
const json = (value) => JSON.stringify(value, null, 1);
const gbfs = (station) =>
  JSON.stringify({ ttl: 5, data: { stations: [{ station_id: '7', lat: 19.4, lon: -99.1, ...station }] } });
const translated = (...texts) => texts.map((text, at) => ({ text, language: ['en', 'es'][at] }));

test.each([
  ['a table', 'id,address,lat,lon,name,slots\n7.0,Río 1,19.4,-99.1,Elm,5\n'],
  ['a table with a numeric code', 'code,name,latitude,longitude\n7,Elm,19.4,-99.1\n'],
  ['GBFS 1 and 2', gbfs({ name: 'Elm', rental_uris: { ios: 'app://7' }, rental_methods: ['KEY'] })],
  [
    'GBFS 3',
    gbfs({ name: translated('Elm', 'Olmo'), station_area: { type: 'MultiPolygon', coordinates: [[[[1.5, 2.5]]]] } }),
  ],
  [
    'a nested object',
    json([{ id: 7, name: 'Elm', region: { id: 1, name: 'North' }, location: { lat: 19.4, lon: -99.1 } }]),
  ],
  ['names by language', json([{ id: 7, name: { en: 'Elm', es: 'Olmo' }, position: { lat: 19.4, lng: -99.1 } }])],
  [
    'GeoJSON',
    json({
      type: 'FeatureCollection',
      features: [{ type: 'Feature', id: 0, geometry: POINT, properties: { number: 7, name: 'Elm' } }],
    }),
  ],
  ["ArcGIS's JSON", json({ features: [{ attributes: { ID: 7, NAME: 'Elm' }, geometry: { x: -99.1, y: 19.4 } }] })],
  ['WKT', 'id,name,geom\n7,Elm,POINT (-99.1 19.4)\n'],
  ["a cell of Python's", `id,name,where\n7,Elm,"{'lon': -99.1, 'lat': 19.4}"\n`],
  ['a pair with the latitude first', 'id,name,location\n7,Elm,"(19.4, -99.1)"\n'],
  ['a pair with the longitude first', json([{ id: 7, name: 'Elm', coordinates: [-99.1, 19.4] }])],
])('a station is read from %s', async (_, text) => {
  const reading = await list(text);
  const [station] = stationsOf(reading);
  expect([station, reading.warnings]).toMatchObject([ELM, []]);
  expect(station.codes[reading.table.stationLists[0].codeColumns[0]]).toBe('7');
});

describe('the columns of a list', () => {
  test('are each named as used or not', async () => {
    expect((await list(gbfs({ short_name: '017', name: 'Elm', capacity: 9 }))).accounts).toEqual([
      'list.csv: a list of stations. Used station_id or short_name as code, name, lat as latitude, lon as longitude. Not used: capacity.',
    ]);
    expect((await list('id,iata,name\n1,LHR,Heathrow\n')).accounts[0]).toContain('Not used: id.');
  });

  test('can be named by the user, by header or by position, or turned off', async () => {
    const text = 'placa,calle,y,x,name\nA7,Elm,19.400,-99.100,wrong\n';
    await expect(list(text)).rejects.toThrow(/placa, calle.*--column code=HEADER/);
    expect((await list(text, { columns: { code: 'placa' } })).accounts[0]).toMatch(/in y, x, give --column latitude=/);
    const columns = { code: 'PLACA', name: '2', latitude: 'y', longitude: 'x' };
    expect(stationsOf(await list(text, { columns }))).toMatchObject([{ codes: { placa: 'A7' }, ...ELM }]);
    expect(stationsOf(await list(text, { columns: { ...columns, name: '' } }))).toMatchObject([{ name: null }]);
    const spanish = await list(gbfs({ name: translated('Elm', 'Olmo') }), { columns: { name: 'name.es' } });
    expect(stationsOf(spanish)).toMatchObject([{ name: 'Olmo' }]);
    await expect(list(gbfs({}), { columns: { code: 'nope' } })).rejects.toThrow(/no column "nope".*station_id/);
  });

  test('are given by position where there is no header', async () => {
    const reading = await list('Elm,7,19.4,-99.1\n', {
      columns: { code: '2', name: '1', latitude: '3', longitude: '4' },
    });
    expect(stationsOf(reading)).toMatchObject([ELM]);
  });

  test('are not guessed from a pair that could be in either order', async () => {
    const text = 'id,name,where\n7,Elm,"2.35,48.85"\n';
    const unsure = await list(text);
    expect([stationsOf(unsure)[0].latitude, unsure.accounts[0]]).toEqual([
      null,
      expect.stringContaining('lonlat=where'),
    ]);
    expect(stationsOf(await list(text, { columns: { lonlat: 'where' } }))).toMatchObject([{ latitude: 48.85 }]);
  });

  test("do not make a carrier's code its name", async () => {
    const { table } = await list('carrier,description\nUA,United\n', { columns: { code: 'carrier' } });
    expect(table.carriers).toEqual([{ code: 'UA', name: 'United' }]);
  });

  test('give way to --kind', async () => {
    const text = 'code,name,lat,lon\nELM,Elm,42.2,-76.9\n';
    expect([(await list(text)).listName, (await list(text, { kind: 'stations' })).listName]).toEqual([
      'airports',
      'stations',
    ]);
  });
});

test("OpenFlights' airports are read without a header, and their numbers are not taken for BTS's", async () => {
  const row = (id, code, place) =>
    `${id},"Field","Town","Land",${code},"XXXX",${place},10,1,"E","Etc/UTC","airport","Own"`;
  const { table, accounts, warnings } = await list(
    lines(row(10397, '"LHR"', '51.47,-0.45'), row(10398, '\\N', '1.5,2.5'), row(10399, '"ORD"', '1.5,2.5')),
  );
  expect(table.airports).toMatchObject([{ id: null, code: 'LHR', city: 'Town', timeZone: 'Europe/London' }]);
  expect(accounts[0]).toMatch(/airports.dat.*IATA as code.*Not used: OpenFlights ID/);
  expect(warnings.join()).toMatch(/no airport code .*line 2.*passed over ORD, .*line 3/);
});

describe.skipIf(noSamples)('real lists', () => {
  const real = (name) => readReference(partAt(sample(name)), newFolder());

  test('the Master Coordinate table agrees with the shipped one', async () => {
    const table = await loadAirportTable((await real('lookup_T_MASTER_CORD.csv')).table);
    expect([...airports.codes].filter(([id, code]) => table.codeOf(id) !== code)).toEqual([]);
    expect([table.describe('AUS').name, table.describe('LHR').timeZone]).toEqual([
      airports.describe('AUS').name,
      'Europe/London',
    ]);
  });

  test('the carrier table', async () => {
    const { carriers } = (await real('lookup_L_UNIQUE_CARRIERS.csv')).table;
    expect(carriers).toHaveLength(1672);
    expect(carriers.map(({ code }) => code)).toEqual(expect.arrayContaining(['NA', 'PA (1)']));
  });

  test("EcoBici's stations", async () => {
    const reading = await real('ecobici_stations.csv');
    expect(reading).toMatchObject({ listName: 'stations', rows: 480, warnings: [] });
    expect(stationsOf(reading)[0]).toMatchObject({
      codes: { id: '1' },
      name: '1 RIO SENA-RIO BALSAS',
      latitude: 19.4335714,
    });
  });
});

test('the guesses about a list are told', async () => {
  const { accounts } = await list(Buffer.from('Stations\nstation_id;name\n1;Río\n', 'latin1'), {
    encoding: 'windows-1252',
  });
  expect(accounts[0]).toMatch(/windows-1252.*semicolons.*1 line of title/);
});
