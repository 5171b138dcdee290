import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { checkWhole, checkZip } from '../../../formats/check-whole.ts';
import { sqlFile } from '../../../util/sql.ts';
import { column, file, lines, read, refusal, sql } from '../reading.ts';
import { parquet, xlsx, zip } from '../writers.ts';

const TOP = 'date,origin,dest';
const GOOD = '2024-01-13,ATL,ORD';
const CSV = lines(TOP, ...Array(200).fill(GOOD));
const PAGE = '<!DOCTYPE html>\n<html><body>Not found</body></html>';
const half = (bytes) => bytes.subarray(0, bytes.length >> 1);
const FLIPPED = Buffer.from(zip({ 'a.csv': CSV }, 0).toString('latin1').replace('ATL', 'ATM'), 'latin1');
const PARQUET = readFileSync((await parquet("SELECT 'ATL' AS origin, 'ORD' AS dest FROM range(5000)")).path);

describe.concurrent('a file that cannot be read', () => {
  test.each([
    ['', 'the file is empty'],
    [PAGE, 'it is an HTML page'],
    [half(zip({ 'a.csv': CSV })), 'the zip is truncated'],
    [zip({}), 'the zip is empty'],
    [half(gzipSync(CSV)), 'the gzip is truncated'],
    [half(PARQUET), 'the Parquet file is truncated'],
    ['%PDF-1.7', 'it is a PDF document'],
  ])('is seen without reading rows: %#', async (content, cause) => {
    await expect(checkWhole(file(content, 'bad.zip'))).rejects.toThrow(`bad.zip: ${cause}`);
    expect(await refusal(file(content, 'bad.zip'))).toMatch(/^bad.zip: /);
  });

  test.each([
    ['a flipped bit', FLIPPED, /bad\/a.csv: .*checksum/],
    ['a header alone', lines(TOP), /a header but no rows/],
    [
      'an unknown layout',
      'from,till,price\na,b,3\n',
      /found are from, till, price. Flights need an origin .* Trips need/,
    ],
    ['a zip without data', zip({ 'a.txt': 'hello', 'b.pdf': '%PDF-' }), /holds no flights or trips, only a.txt/],
    ['a last line with too few fields', `${CSV}2024-01-13,AT`, /last line \(202\) is cut short/],
    ['a last line cut in its last code', `${CSV}2024-01-13,ATL,OR`, /last line \(202\) is cut short/],
    ['the same in UTF-16', Buffer.from(`\uFEFF${CSV}2024-01-13,ATL,OR`, 'utf16le'), /last line \(202\) is cut short/],
    ['a last line cut in a quote', `${CSV}2024-01-13,ATL,"OR`, /last line \(202\) is cut short/],
    ['a second table in another order', `${CSV}DATE,DEST,ORIGIN\n${GOOD}\n`, /line 202 starts a second table/],
    [
      'the same after many rows',
      CSV + `${GOOD}\n`.repeat(9000) + lines('origin,dest,date'),
      /line 9202 starts a second/,
    ],
    ['cut JSON', '[{"origin":"ATL","dest":"ORD"},{"origin":"A', /JSON is cut short/],
    ['cut JSON Lines', '{"origin":"ATL","dest":"ORD"}\n{"origin":"A', /last line \(2\) is cut short/],
    ['endless nesting', [1, 2, 3, 4, 5].reduce((bytes) => gzipSync(bytes), CSV), /nested too deeply/],
  ])('%s names the file and the cause', async (_, content, cause) => {
    const message = await refusal(file(content, 'bad'));
    expect(message).toMatch(/^bad\b/);
    expect(message).toMatch(cause);
  });

  test('Parquet that is damaged far in is refused, not read up to there', async () => {
    const { path } = await parquet("SELECT 'ATL' AS origin, 'ORD' AS dest, 'N' || range AS tail FROM range(250000)");
    const [{ at }] = await sql(`SELECT max(data_page_offset)::INTEGER AS "at" FROM parquet_metadata(${sqlFile(path)})`);
    const damaged = file(readFileSync(path).fill(0xff, at, at + 50));
    expect(await refusal(damaged, { month: '2024-01' })).toContain('the Parquet file is damaged');
  });

  test('a whole last line needs no line end', async () => {
    expect((await read(CSV + GOOD)).report).toMatchObject({ accepted: 201, rejected: 0 });
  });
});

describe('a download', () => {
  test('passes as a whole zip', async () => {
    await expect(checkZip(file(zip({ 'a.csv': CSV, 'readme.html': PAGE })))).resolves.toBeUndefined();
  });

  test.each([
    ['an HTML page', PAGE],
    ['not a zip', CSV],
    ['truncated', half(zip({ 'a.csv': CSV }))],
    ['checksum', FLIPPED],
    ['empty', zip({})],
  ])('is refused: %s', async (cause, content) => {
    await expect(checkZip(file(content))).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining(cause),
    });
  });
});

describe.concurrent('rejects', () => {
  test('each is kept with its line, reason and text, and costs no other row', async () => {
    const bad = [
      '2024-01-13,,ORD',
      '2024-02-30,ATL,ORD',
      ',ATL,ORD',
      '2024-01-13,"ATL,ORD',
      `${GOOD},x`,
      '=1+1,ATL,ORD',
    ];
    const { rejects, report } = await read(lines(TOP, '', ...bad.flatMap((line) => [GOOD, line])), { maxRejects: 50 });
    expect(report).toMatchObject({ read: 12, accepted: 6, rejected: 6, refusal: null });
    expect(rejects.map(({ line, reason, text }) => [line, reason, text])).toEqual([
      ['4', 'it has no usable origin', bad[0]],
      ['6', 'its date "2024-02-30" cannot be read', bad[1]],
      ['8', 'it has no date', bad[2]],
      ['10', 'a quote is never closed', bad[3]],
      ['12', 'it has 4 fields where the table has 3', bad[4]],
      ['14', 'its date "=1+1" cannot be read', `'${bad[5]}`],
    ]);
  });

  test('1% passes, and more refuses the delivery', async () => {
    const withBad = (count) => lines(TOP, ...Array(200 - count).fill(GOOD), ...Array(count).fill('2024-01-13,ATL,'));
    expect((await read(withBad(2))).report.refusal).toBeNull();
    expect((await read(withBad(3))).report.refusal).toMatch(/3 of 200 rows \(1.5%\).*line 199.*--max-rejects/);
  });

  test('a file of nothing but rejects is refused at any limit', async () => {
    const { report, months } = await read(lines(TOP, '2024-01-13,ATL,'), { maxRejects: 100 });
    expect([report.refusal, months]).toEqual([expect.stringContaining('were rejected'), []]);
  });

  test('a spelling that only appears late is read like an early one', async () => {
    const reading = await read(lines(`${TOP},distance`, ...Array(3000).fill(`${GOOD},606.00`), `${GOOD},"1,037"`));
    expect(column(reading, 'distance').slice(-2)).toEqual([606, 1037]);
  });
});

describe.concurrent('limits', () => {
  const long = 'x'.repeat(3000);
  test.each([
    ['--max-unpacked-mb', 'a plain file', CSV, { unpackedBytes: 1000 }],
    ['--max-unpacked-mb', 'a gzip', gzipSync(CSV), { unpackedBytes: 1000 }],
    ['--max-unpacked-mb', 'a zip', zip({ 'a.csv': CSV }), { unpackedBytes: 1000 }],
    ['--max-unpacked-mb', 'gzips in a zip', zip({ a: gzipSync(CSV), b: gzipSync(CSV) }), { unpackedBytes: 6000 }],
    ['--max-unpacked-mb', 'Parquet', PARQUET, { unpackedBytes: 10_000 }],
    ['--max-line-kb', 'CSV', `${CSV}${GOOD}${long}\n`, { lineBytes: 2048 }],
    ['--max-line-kb', 'JSON', JSON.stringify([{ origin: long, dest: 'ORD' }]), { lineBytes: 2048 }],
    [
      '--max-line-kb',
      'a workbook',
      xlsx({
        a: [
          ['origin', 'dest'],
          [long, 'ORD'],
        ],
      }),
      { lineBytes: 2048 },
    ],
    ['--max-line-kb', 'an endless line in a gzip', gzipSync(Buffer.alloc(20e6, 'x')), {}],
    ['--max-columns', 'CSV', CSV, { columns: 2 }],
    ['--max-columns', 'CSV of no known layout', `${'x,'.repeat(5000)}\n`, {}],
    ['--max-columns', 'JSON', '[{"origin":"ATL","dest":"ORD","a":1}]', { columns: 2 }],
    ['--max-columns', 'Parquet', PARQUET, { columns: 1 }],
    ['--max-zip-members', 'a zip', zip({ a: CSV, b: CSV, c: CSV }), { zipMembers: 2 }],
  ])('%s stops %s', async (flag, _, content, limits) => {
    expect(await refusal(file(content), { limits })).toMatch(new RegExp(`^flights.csv.*than the limit of .*${flag}`));
  });

  test('a raised limit lets a longer line through', async () => {
    const text = lines(`${TOP},note`, `${GOOD},${'x'.repeat(1_500_000)}`);
    expect((await read(text, { limits: { lineBytes: 2 ** 21 } })).report.accepted).toBe(1);
  });
});
