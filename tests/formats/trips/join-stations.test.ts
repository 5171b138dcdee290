import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mergeReference, readReference } from '../../../formats/read-reference.ts';
import { unknownPlace } from '../../../formats/reference/place.ts';
import { joinStations } from '../../../formats/trips/join-stations.ts';
import { NOTHING_IMPORTED } from '../../../model/network/reference.ts';
import { noSamples, sample } from '../../support/samples.ts';
import { deliver, file, lines, newFolder, partAt } from '../reading.ts';

const list = async (rows, columns = {}) =>
  (await readReference(file(lines(...rows), 'list'), newFolder(), { columns })).table;

/** Each month is its stations: a code, or what the trips say of one. */
async function join(table, ...months) {
  const placeOf = (place) => (typeof place === 'string' ? unknownPlace(place) : { ...unknownPlace(''), ...place });
  const { places, matches } = await joinStations(
    table,
    months.map((stations, at) => ({ month: `2024-0${at + 1}`, places: stations.map(placeOf) })),
  );
  return { places, names: places.map(({ name }) => name), matches, said: matches.map(({ message }) => message).join() };
}

/** Both columns have the same numbers, for different stations. */
const CROSSED = ['station_id,short_name,name,lat,lon', '1,002,Ash,1,1', '2,003,Elm,2,2', '3,001,Oak,3,3'];

describe('the column that a list is joined on', () => {
  test('is the one that matches, month by month', async () => {
    const table = await list(['station_id,short_name,name', '72,6926.01,Ash', '79,5430.10,Elm']);
    const { names, matches, said } = await join(table, ['72'], ['72', '79', '5'], ['5430.10'], ['6926.01', '79']);
    expect(names).toEqual(['Ash', 'Elm', null, 'Elm', 'Ash']);
    expect(matches.map(({ columns }) => columns.join())).toEqual(['station_id', 'short_name', 'station_id,short_name']);
    expect(said).toMatch(/joined on station_id, it has 2 of the 3 stations .*It lacks 5\./);
  });

  test('is left to the user where two match and nothing tells them apart', async () => {
    const { names, matches, said } = await join(await list(CROSSED), ['1', '2']);
    expect([names, matches]).toMatchObject([[null, null], [{ verdict: 'ambiguous', matched: 0 }]]);
    expect(said).toContain('--column code=station_id or --column code=short_name');
  });

  test.each([
    ['leading zeros', CROSSED, ['001', '002'], ['Oak', 'Ash']],
    ['own names or positions', CROSSED, [{ code: '1', latitude: 3, longitude: 3 }, '2'], ['Oak', 'Ash']],
    ['own names or positions', CROSSED, [{ code: '1', name: 'OAK' }], ['Oak']],
    ["stations' names", ['station_id,short_name,name', '1,2,CE-02 Ash', '2,1,CE-01 Oak'], ['1'], ['CE-01 Oak']],
    ['matches more', [...CROSSED, '4,9,Fir,4,4'], ['1', '2', '9'], ['Oak', 'Ash', 'Fir']],
  ])('is settled by a sign, which is told: %s', async (reason, rows, stations, expected) => {
    const { names, said } = await join(await list(rows), stations);
    expect(names).toEqual(expected);
    expect(said).toMatch(new RegExp(`joined on short_name.*${reason}.*--column code=station_id`));
  });

  test('is none if the trips put the stations elsewhere, unless the list has one code', async () => {
    const far = [{ code: '1', latitude: 50, longitude: 50 }];
    expect(await join(await list(CROSSED), far)).toMatchObject({ places: far, matches: [{ verdict: 'contradicted' }] });
    const { places, said } = await join(await list(['id,name,lat,lon', '1,Ash,1,1']), far);
    expect([places[0].latitude, said]).toEqual([1, expect.stringContaining('It moves 1 station')]);
  });

  test("can have an unknown name, or be the name, but is never the rows' numbers", async () => {
    const table = await list(['n,id,placa,name', '1,a,501,Ash', '2,b,502,Elm']);
    expect((await join(table, ['502'], ['ASH'], ['1', '2'])).names).toEqual(['Elm', 'Ash', null, null]);
    expect((await join(table, ['1', '2'])).said).toMatch(/none of the 2 stations.*--column code=HEADER/);
  });

  test('is not a known one merely for its name, if an unknown one matches as well', async () => {
    const table = await list(['id,placa,name', '1,2,Ash', '2,1,Elm']);
    expect((await join(table, ['1', '2'])).matches).toMatchObject([{ verdict: 'ambiguous' }]);
  });

  test('is never a wrong one while the right one has every code', async () => {
    const numbers = fc.uniqueArray(fc.integer({ min: 1, max: 30 }), { minLength: 20, maxLength: 20 });
    const property = fc.asyncProperty(numbers, numbers, fc.integer({ min: 1, max: 20 }), async (a, b, count) => {
      const stations = a.map((code, at) => ({
        codes: { a: `${code}`, b: `${b[at]}` },
        name: `s${at}`,
        latitude: null,
        longitude: null,
      }));
      const table = { ...NOTHING_IMPORTED, stationLists: [{ file: 'list', codeColumns: ['a', 'b'], stations }] };
      const { names } = await join(table, b.slice(0, count).map(String));
      expect(names.filter((name, at) => name !== null && name !== `s${at}`)).toEqual([]);
    });
    await fc.assert(property, { seed: 13, numRuns: 300 });
  });
});

describe('a later import', () => {
  test('is laid over the earlier one, and over what the trips say', async () => {
    const older = await list(['station_id,name,lat,lon', '64,Old,19.4,-99.1']);
    const table = mergeReference(older, await list(['station_id,name', '64,New', '7,Listed']));
    const { places } = await join(table, ['064', { code: '7', name: 'From trips', latitude: 1, longitude: 2 }]);
    expect(places).toMatchObject([
      { code: '064', name: 'New', latitude: 19.4 },
      { code: '7', name: 'Listed', latitude: 1 },
    ]);
  });

  test('names the column for every edition of the list, and replaces one that it restates', async () => {
    const [older, named] = [await list([...CROSSED, '4,004,Fir,4,4']), await list(CROSSED, { code: 'short_name' })];
    const table = [older, named, await list(CROSSED)].reduce(mergeReference);
    expect(table.stationLists.map(({ joinOn }) => joinOn)).toEqual(['short_name', 'short_name']);
    expect((await join(table, ['1', '4'])).names).toEqual(['Oak', 'Fir']);
    expect(mergeReference(table, named)).toEqual(table);
  });

  test('keeps the stations of an unchecked list, except those that it imports again', async () => {
    const station = (code, name) => ({ codes: { code }, name, latitude: null, longitude: null });
    const stations = [station('4', 'Fir'), station('8', 'Yew')];
    const first = {
      ...NOTHING_IMPORTED,
      stationLists: [{ file: 'a', codeColumns: ['code'], isUnchecked: true, stations }],
    };
    expect(JSON.stringify(mergeReference(first, NOTHING_IMPORTED))).toBe(JSON.stringify(first));
    const table = mergeReference(first, await list([...CROSSED, '4,9,Fir,4,4'], { code: 'short_name' }));
    expect((await join(table, ['4', '08', '9'])).names).toEqual([null, 'Yew', 'Fir']);
  });
});

test.skipIf(noSamples)("EcoBici's trips meet its GBFS list on short_name", async () => {
  const { table } = await readReference(partAt(sample('unfamiliar/gbfs_station_information.json')), newFolder());
  const { places, matches } = await joinStations(
    table,
    (await deliver([partAt(sample('ecobici_2010_05.csv'))])).months,
  );
  expect(matches).toMatchObject([{ columns: ['short_name'], matched: 85, places: 86 }]);
  expect(places.find(({ code }) => code === '17').name).toBe('CE-017 Reforma - Río Tiber');
});
