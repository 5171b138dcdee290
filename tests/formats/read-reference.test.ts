import { describe, expect, test } from 'vitest';
import { loadAirportTable } from '../../formats/flights/airport-table.ts';
import { mergeReference, readReference } from '../../formats/read-reference.ts';
import { stationDescriber } from '../../formats/trips/station-table.ts';
import { NOTHING_IMPORTED } from '../../model/network/reference.ts';
import { noSamples, sample } from '../support/samples.ts';
import { airports, file, lines, newFolder, partAt, read } from './reading.ts';
import { xlsx } from './writers.ts';

const list = (content) => readReference(file(content, 'list.csv'), newFolder());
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
  [
    'stations',
    'id,address,lat,lon,name,slots\n1.0,Río 1,19.433,-99.167,1 RIO,5',
    { code: '1', name: '1 RIO', latitude: 19.433 },
  ],
  ['stations', 'station_id,name\n7756.10,Elm', { code: '7756.10', name: 'Elm', latitude: null }],
  ['stations', 'code,name,latitude,longitude\n6001,Elm,45.5,-73.5', { code: '6001', longitude: -73.5 }],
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

test('imported stations are laid over what the trips say', async () => {
  const [older, newer] = [
    await list('station_id,name,lat,lon\n64,Old,19.4,-99.1\n'),
    await list('station_id,name\n64,New\n7,Listed\n'),
  ];
  const unknown = { name: null, city: null, state: null, latitude: null, longitude: null, timeZone: null };
  const describeStation = stationDescriber(mergeReference(older.table, newer.table), [
    { ...unknown, code: '7', name: 'From trips', latitude: 1, longitude: 2 },
  ]);
  expect(describeStation('064')).toEqual({ ...unknown, code: '064', name: 'New', latitude: 19.4, longitude: -99.1 });
  expect(describeStation('7')).toEqual({ ...unknown, code: '7', name: 'Listed', latitude: 1, longitude: 2 });
  expect(describeStation('ATL')).toEqual({ ...unknown, code: 'ATL' });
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
    const { listName, table, warnings } = await real('ecobici_stations.csv');
    expect([listName, table.stations.length, warnings]).toEqual(['stations', 480, []]);
    expect(table.stations[0]).toMatchObject({ code: '1', name: '1 RIO SENA-RIO BALSAS', latitude: 19.4335714 });
  });
});

test('a list that is not UTF-8 is read with a warning, unless a mark names its encoding', async () => {
  const text = 'station_id,name\n1,Río\n';
  expect((await list(Buffer.from(text, 'latin1'))).warnings).toEqual([
    'list.csv: The text is not UTF-8 and was read as Windows-1252.',
  ]);
  expect((await list(Buffer.from(`\uFEFF${text}`, 'utf16le'))).warnings).toEqual([]);
});
