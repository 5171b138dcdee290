import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { readOptionsOf } from '../../../client/options.ts';
import { checkWhole } from '../../../formats/check-whole.ts';
import { readReference } from '../../../formats/read-reference.ts';
import { column, file, lines, newFolder, qualityOf, read, refusal } from '../reading.ts';
import { zip } from '../writers.ts';

const WESTERN = { encoding: 'windows-1252' };
const western = (text) => iconv.encode(text, 'windows-1252');
const flights = (carrier, note = '') => lines('date,origin,dest,carrier,note', `2024-01-13,ATL,SFO,${carrier},${note}`);
const carriersIn = async (input, options) => column(await read(input, options), 'carrier');

describe.concurrent('a text is read', () => {
  test.each([
    ['windows-1252', 'Aéroméxico – Œ'],
    ['windows-1250', 'České aerolinie'],
    ['windows-1251', 'Аэрофлот'],
    ['shift_jis', '日本航空'],
    ['utf-16le', 'Aéroméxico'],
    ['utf-16be', 'Delta'],
  ])('as %s when the flag says so', async (encoding, carrier) => {
    const part = file(iconv.encode(flights(carrier), encoding));
    await checkWhole(part, { encoding });
    expect(await carriersIn(part, { encoding })).toEqual([carrier]);
  });

  test.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])(
    'as %s by its byte-order mark, whatever the flag says',
    async (encoding) => {
      const bytes = iconv.encode(flights('České'), encoding, { addBOM: true });
      expect([await carriersIn(bytes), await carriersIn(bytes, WESTERN)]).toEqual([['České'], ['České']]);
    },
  );

  test.each(['windows-1252', 'utf-16le'])('as UTF-8 if it is valid, beside files in %s', async (encoding) => {
    const members = { 'a.csv': flights('Río'), 'b.csv': iconv.encode(flights('Café'), encoding) };
    expect(await carriersIn(zip(members), { encoding })).toEqual(['Río', 'Café']);
  });
});

describe.concurrent('bytes that do not decode', () => {
  const many = lines('date,origin,dest,carrier', ...Array(5000).fill('2024-01-13,ATL,SFO,AA'));
  const trips = (names, row) => lines(`started_at,bike_id,${names}`, `2024-01-13 10:00,7,${row}`);

  test.each([
    ['far into a file', `${many}2024-01-13,ATL,SFO,Aéro\n`, 'column "carrier" on line 5002'],
    ['in JSON', '{"date":"2024-01-13","origin":"ATL","dest":"SFO","carrier":"Aéro"}\n', 'column "carrier" on line 1'],
    ['in a number', lines('date,origin,dest,distance', '2024-01-13,ATL,SFO,2\u00A0139'), 'column "distance" on line 2'],
    ['in a known header', flights('AA').replace('note', 'año'), 'the header of column 5'],
    ['in an unknown header', lines('Día,Estación origen,Estación destino', '1,2,3'), 'the header of column 1'],
    [
      'in a column that only its values would have shown to be kept',
      trips('start_station_id,end_station_id,From name,To name', '1,2,Éàéîõü,Ñöçåøæ'),
      'column "From name" on line 2',
    ],
  ])('refuse a table %s, even beside another in a zip', async (_, text, place) => {
    expect(await refusal(file(zip({ 'a.csv': western(text), 'b.csv': flights('AA') }), 'x.zip'))).toMatch(
      `x.zip/a.csv: ${place} has bytes that are not UTF-8. Say which encoding the file has with --encoding`,
    );
  });

  test('are named as a possible cause when the columns seem wrong', async () => {
    const ids = lines('FL_DATE,ORIGIN_AIRPORT_ID,DEST_AIRPORT_ID', '2024-01-13,10\u00A0397,14\u00A0771');
    expect(await refusal(western(ids))).toMatch(/may only lack --encoding.$/);
  });

  test('do no harm in a title, a column that is not kept, or a note beside the table', async () => {
    const members = {
      'a.csv': western(`Flüge\n${flights('AA', 'später')}`),
      'b.txt': western('Léeme, por favor\nGracias\n'),
    };
    expect(await carriersIn(zip(members))).toEqual(['AA']);
  });

  test.each([{}, WESTERN])('make a tail number a bad value, as in 2001, under the flags %j', async (options) => {
    const rows = ['N371äâ', 'N523AA'].map((tail) => `2001-01-13,ATL,SFO,${tail}`);
    const reading = await read(western(lines('date,origin,dest,tail', ...rows)), options);
    expect([column(reading, 'tail'), qualityOf(reading, 'tail').bad]).toEqual([[null, 'N523AA'], 1]);
  });

  test('do not let the flag garble the UTF-8 in the same file', async () => {
    const bytes = Buffer.concat([Buffer.from(flights('Río')), western('2024-01-14,ATL,SFO,AA,später\n')]);
    expect(await carriersIn(bytes)).toEqual(['Río', 'AA']);
    expect(await refusal(bytes, WESTERN)).toMatch(
      'column "carrier" on line 2 is UTF-8 but other bytes of the file are not',
    );
  });

  test('refuse a list only in a column that is used', async () => {
    const list = (row, options) =>
      readReference(file(western(lines('station_id,name,district', row)), 'list.csv'), newFolder(), options);
    await expect(list('7,Río,Centro')).rejects.toThrow(/^list.csv: column "name" on line 2 .* --encoding/);
    const stations = async (...given) => (await list(...given)).table.stationLists[0].stations;
    expect(await stations('7,Río,Centro', WESTERN)).toMatchObject([{ name: 'Río' }]);
    expect((await stations('7,Rio,Juárez'))[0].codes).toEqual({ station_id: '7', name: 'RIO' });
  });
});

test.each(['utf-16le', 'utf-16be'])('%s without a mark is refused with its flag', async (encoding) => {
  expect(await refusal(iconv.encode(flights('AA'), encoding))).toMatch(`give --encoding ${encoding}`);
});

test('an encoding is stored last, under its WHATWG name', () => {
  expect(JSON.stringify(readOptionsOf({ encoding: 'Latin1', set: 'year=2001' }))).toBe(
    '{"set":{"year":"2001"},"encoding":"windows-1252"}',
  );
  expect(() => readOptionsOf({ encoding: 'base64' })).toThrow(/^--encoding must name an encoding/);
});
