// No row goes missing or counts twice without a refusal.
import { expect, it } from 'vitest';
import { column, file, lines, read, refusal } from '../reading.ts';
import { xlsx, zip } from '../writers.ts';

const HEADER = 'date,origin,dest,note';
const rows = (count) => Array.from({ length: count }, (_, at) => `2024-01-${10 + (at % 20)},ORD,LAX,n${at}`);

it.each([
  ['lines', (text) => text.indexOf('\n', 400) + 1],
  ['bytes', () => 405],
])('refuses a zip whose file was split by %s', async (_, cutAt) => {
  const text = lines(HEADER, ...rows(40));
  const at = cutAt(text);
  const members = { xaa: text.slice(0, text.lastIndexOf('\n', at) + 1), xab: text.slice(at) };
  expect(await refusal(file(zip(members), 'parts.zip'))).toContain('parts.zip/xab: it has no header');
});

it.each([
  ['joins two rows into one of the right width', 'ORD,LAX,n1000\n'.length + 8],
  ['leaves a broken row', 3],
])('refuses a stretch of zero bytes that %s', async (_, into) => {
  const bytes = Buffer.from(lines(HEADER, ...rows(9000)));
  bytes.fill(0, bytes.indexOf('n1000') + 2, bytes.indexOf('\n', bytes.indexOf('n3000')) + into);
  expect(await refusal(bytes)).toContain('line 1002 has a stretch of zero bytes');
});

it('refuses a file whose weekdays are not those of the month in its name', async () => {
  const january = file(
    lines('day_of_month,day_of_week,origin,dest', '1,1,ORD,LAX', '2,2,ORD,LAX'),
    'flights_2024_02.csv',
  );
  expect(await refusal(january)).toContain('its weekdays are not those of 2024-02');
  expect((await read(january, { month: '2024-01' })).rows).toHaveLength(2);
});

it.each([
  [lines(HEADER, '2024-01-10,ORD,LAX,"a\rb"', '2024-01-11,ORD,SEA,c')],
  [lines('note,date,origin,dest', '"a\rb",2024-01-10,ORD,LAX', 'c,2024-01-11,ORD,SEA')],
  [lines('date,note,origin,dest', '2024-01-10,"a\r",ORD,LAX', '2024-01-11,c,ORD,SEA').replaceAll('\n', '\r\n')],
])('reads a lone CR in a quoted cell: %#', async (text) => {
  // DuckDB reads a plain file by itself, but not one with a title.
  for (const title of ['', 'Flights\n\n'])
    expect(column(await read(title + text), 'destination')).toEqual(['LAX', 'SEA']);
});

it('reads a line break in a header or in a name as a space', async () => {
  const text = lines('date,origin,dest,"carrier\rname"', '2024-01-10,ORD,LAX,"Air\rFrance"');
  expect(column(await read(text), 'carrier')).toEqual(['Air France']);
  expect(column(await read(text.replace('"carrier\rname"', 'carrier')), 'carrier')).toEqual(['Air France']);
});

it('needs --sheet for a workbook with a filtered copy, but not for one with a sheet for each day', async () => {
  const [header, ...all] = [HEADER, ...rows(6)].map((line) => line.split(','));
  const book = file(xlsx({ Late: [header, all[2]], Everything: [header, ...all] }), 'book.xlsx');
  expect(await refusal(book)).toContain('--sheet Everything');
  expect((await read(book, { sheet: 'everything' })).rows).toHaveLength(6);
  expect(await refusal(book, { sheet: 'All' })).toContain('no sheet named "All", only Late, Everything');
  expect((await read(file(xlsx({ a: [header, all[0]], b: [header, all[1]] }), 'book.xlsx'))).rows).toHaveLength(2);
});

it.each([
  ['an array', (record, deep) => `[${record},\n${deep}]`],
  ['lines', (record, deep) => lines(record, deep)],
])('refuses JSON in %s that is nested 50,000 deep, by file and line', async (_, write) => {
  const record = '{"date":"2024-01-10","origin":"ORD","dest":"LAX"}';
  const deep = record.replace('}', `,"x":${'['.repeat(50_000)}${']'.repeat(50_000)}}`);
  expect(await refusal(file(write(record, deep), 'deep.json'))).toContain('deep.json: the JSON on line 2 is nested');
});
