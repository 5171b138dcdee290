import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { deliver, file, lines, newFolder, read } from '../reading.ts';
import { parquet, xlsx, zip } from '../writers.ts';

const FLIGHTS = [
  { date: '2024-01-13', origin: 'ATL', destination: 'SFO', distance: 2139, cancelled: false },
  { date: '2024-01-14', origin: 'ORD', destination: 'JFK', cancelled: true },
];
const HEADER = Object.keys(FLIGHTS[0]);
const CELLS = FLIGHTS.map((flight) => HEADER.map((name) => flight[name] ?? null));
const [TOP, FIRST, SECOND] = [HEADER, ...CELLS].map((cells) => cells.join());
const CSV = lines(TOP, FIRST, SECOND);
const WITH_DATES = CELLS.map(([date, ...rest]) => [new Date(date), ...rest]);
const byColumn = (pack) =>
  JSON.stringify(Object.fromEntries(HEADER.map((name, at) => [name, pack(CELLS.map((row) => row[at]))])));

describe.concurrent('the same flights', () => {
  test.each([
    ['a sep= line', `sep=;\r\n${CSV.replaceAll(',', ';')}`],
    ['empty rows and a second header', lines(TOP, FIRST, ',,,,', '', TOP.toUpperCase(), SECOND)],
    ['a cell of several lines', lines(`${TOP},note`, `${FIRST},"a\nb"`, `${SECOND},`)],
    ['a last cell of several lines and no line end', `${TOP},note\n${FIRST},\n${SECOND},"a\nb"`],
    ['a JSON array', JSON.stringify(FLIGHTS, null, 2)],
    ['a JSON array in an object', JSON.stringify({ count: 2, flights: FLIGHTS })],
    [
      'JSON Lines from Python',
      lines(JSON.stringify(FLIGHTS[0]), JSON.stringify(FLIGHTS[1]).replace('}', ',"distance": NaN}')),
    ],
    ["pandas' JSON by column", byColumn((values) => ({ ...values }))],
    ["pandas' JSON by index", JSON.stringify({ ...FLIGHTS })],
    ["pandas' split JSON", JSON.stringify({ columns: HEADER, index: [0, 1], data: CELLS })],
    [
      'a workbook with a title and notes',
      xlsx({ Notes: [['From BTS']], Data: [['January'], [], HEADER, ...WITH_DATES] }),
    ],
    ['a workbook that counts from 1904', xlsx({ Data: [HEADER, ...WITH_DATES] }, { date1904: true })],
    ['a workbook with numbers as text', xlsx({ Data: [HEADER, CELLS[0].with(3, '2.139'), CELLS[1]] })],
    ['a zip in a zip', zip({ 'inner.zip': zip({ 'a.csv.gz': gzipSync(CSV) }) })],
    [
      'a zip with folders and clutter',
      zip({
        'd/': '',
        'd/a.csv': lines(TOP, FIRST),
        'd/b.csv': lines(TOP, SECOND),
        '__MACOSX/d/._a.csv': '\0\x05',
        'readme.html': '<html>',
      }),
    ],
  ])('in %s, whatever its name', async (_, content) => {
    const { rows, report } = await read(file(content, 'download.txt'));
    expect(rows).toEqual(FLIGHTS);
    expect(report).toMatchObject({ read: 2, rejected: 0 });
  });

  test.each([
    [
      'typed',
      "TIMESTAMP '2024-01-13 00:00', 'ATL', 'SFO', 2139.0::FLOAT, false), (TIMESTAMP '2024-01-14 00:00', 'ORD', 'JFK', 'nan'::FLOAT, true",
    ],
    ['as text', "'1/13/2024', 'atl', 'SFO', '2,139', 'no'), ('1/14/2024', 'ORD', 'JFK', 'NA', 'yes'"],
  ])('in Parquet, %s', async (_, values) => {
    expect((await read(await parquet(`FROM (VALUES (${values})) t(${HEADER})`))).rows).toEqual(FLIGHTS);
  });
});

describe.concurrent('guesses and names', () => {
  test('a member that is no table of flights is passed over with a warning', async () => {
    const { rows, warnings } = await read(file(zip({ 'a.csv': CSV, 'terms.csv': 'field,meaning\na,b\n' }), 'x.zip'));
    expect(rows).toEqual(FLIGHTS);
    expect(warnings).toContain('x.zip/terms.csv was passed over');
  });

  test.each([`it's "a" fl*ght [1]?.csv`, 'origin=XXX $(x) {a,b}\\*.csv'])('%s is only a name', async (name) => {
    const part = file(CSV, name);
    writeFileSync(join(dirname(part.path), `it's "a" flight 1x.csv`), lines(TOP, SECOND, SECOND));
    expect((await read(part)).rows).toEqual(FLIGHTS);
  });

  test('Parquet and the scratch folder may have such names too', async () => {
    const bytes = readFileSync((await parquet("SELECT DATE '2024-01-13' AS date, 'ATL' AS src, 'SFO' AS dst")).path);
    const { rows } = await read(file(bytes, `a'[b]*\\?.parquet`), {}, { scratch: newFolder("it's [x]* src=1 ") });
    expect(rows).toEqual([{ date: '2024-01-13', origin: 'ATL', destination: 'SFO' }]);
  });

  test("a member's name is never a path", async () => {
    const [outside, scratch] = [join(newFolder(), 'outside.csv'), newFolder()];
    const members = { '../escaped.csv': lines(TOP, FIRST), [outside]: lines(TOP, SECOND) };
    const { report } = await deliver([file(zip(members))], {}, { scratch });
    expect(report.accepted).toBe(2);
    expect([outside, join(scratch, '../escaped.csv')].filter(existsSync)).toEqual([]);
    expect(readdirSync(scratch).join()).toMatch(/^\d+\.parquet$/);
  });
});

describe('a long reading', () => {
  test('tells its progress up to the end', async () => {
    const told = [];
    await deliver([file(CSV)], {}, { onProgress: (done, total) => told.push(done / total) });
    expect(told).toEqual(told.toSorted((a, b) => a - b));
    expect([told[0], told.at(-1)]).toEqual([0, 1]);
  });

  test('stops with the reason of its signal', async () => {
    const stop = new AbortController();
    const more = { signal: stop.signal, onProgress: (done) => done > 0 && stop.abort(new Error('cancelled')) };
    await expect(deliver([file(CSV), file(CSV)], {}, more)).rejects.toThrow('cancelled');
  });
});
