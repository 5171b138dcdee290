import { crc32, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { checkWhole } from '../../../formats/check-whole.ts';
import { noSamples, sample } from '../../support/samples.ts';
import { column, deliver, file, lines, partAt, read, refusal } from '../reading.ts';
import { compressed, tar, zip } from '../writers.ts';

const [TOP, FIRST, SECOND] = ['date,origin,dest', '2024-01-13,ATL,SFO', '2024-01-14,ORD,JFK'];
const CSV = lines(TOP, FIRST, SECOND);
const MEGABYTE = 2 ** 20;
const PACKERS = { gzip: gzipSync, ...compressed };
const CODECS = Object.keys(compressed);

const origins = async (content, options = {}) => column(await read(file(content, 'download'), options), 'origin');
const filesOf = ({ report }) => report.tables.map((table) => table.file);

describe.each(CODECS)('%s', (codec) => {
  const pack = compressed[codec];

  test('is read to the end of its last stream, whatever its name', async () => {
    const streams = [await pack(CSV.slice(0, 25)), await pack(CSV.slice(25))];
    expect(await origins(Buffer.concat(streams))).toEqual(['ATL', 'ORD']);
  });

  test('is refused if it is cut, even in a later stream, or fails its checksum', async () => {
    const whole = await pack(CSV);
    // The checksum of zstd is optional, so this frame is given one, which is wrong.
    const at = codec === 'zstd' ? 4 : whole.length >> 1;
    const flipped = Buffer.concat([whole.with(at, whole[at] ^ 4), Buffer.alloc(codec === 'zstd' ? 4 : 0)]);
    const cuts = [whole.subarray(0, 20), whole.subarray(0, -1), Buffer.concat([whole, whole.subarray(0, 2)])];
    const message = `bad: the ${codec} data is truncated or damaged`;
    for (const bytes of [...cuts, flipped]) await expect(checkWhole(file(bytes, 'bad'))).rejects.toThrow(message);
    expect(await refusal(file(cuts[1], 'bad'))).toContain(message);
  });

  test('stops at the limit on unpacked size', async () => {
    const endless = Buffer.concat(Array(5000).fill(await pack(CSV.repeat(2000))));
    expect(await refusal(file(endless), { limits: { unpackedBytes: MEGABYTE } })).toContain('--max-unpacked-mb');
  });

  test("is read as the compression of a zip's member", async () => {
    const bytes = zip({ 'a.csv': await pack(CSV) }, 0);
    const entry = bytes.lastIndexOf('PK\x01\x02');
    bytes.writeUInt16LE({ bzip2: 12, zstd: 93, xz: 95 }[codec], entry + 10);
    bytes.writeUInt32LE(crc32(CSV), entry + 16);
    bytes.writeUInt32LE(Buffer.byteLength(CSV), entry + 24);
    expect(await origins(bytes)).toEqual(['ATL', 'ORD']);
  });
});

test('zstd may start with a frame to skip, as pzstd writes it', async () => {
  const skipped = Buffer.from('502a4d180400000000000000', 'hex');
  expect(await origins(Buffer.concat([skipped, await compressed.zstd(CSV)]))).toEqual(['ATL', 'ORD']);
});

test('zstd with a window of 2 GB is not called damaged', async () => {
  const frame = Buffer.concat([Buffer.from('28b52ffd00a8', 'hex'), Buffer.from([9, 0, 0, 65])]);
  expect(await refusal(file(frame))).toContain('needs too much memory');
});

test('a signal stops the unpacking', async () => {
  const endless = Buffer.concat(Array(20_000).fill(await compressed.bzip2(CSV.repeat(20_000))));
  await expect(deliver([file(endless)], {}, { signal: AbortSignal.timeout(300) })).rejects.toThrow(/timeout/);
});

describe('a tar', () => {
  const LONG = `${'folder/'.repeat(40)}b.csv`;
  const MEMBERS = [
    [{ name: './d/', type: 'directory' }],
    [{ name: './d/._a.csv' }, '\0\x05'],
    [{ name: './d/a.csv' }, lines(TOP, FIRST)],
    [{ name: LONG }, lines(TOP, SECOND)],
  ];

  test.each(Object.keys(PACKERS))("in %s, inside a zip, keeps its members' paths", async (codec) => {
    const reading = await read(file(zip({ inner: await PACKERS[codec](await tar(MEMBERS)) }), 'x'));
    expect(filesOf(reading)).toEqual(['x/inner/d/a.csv', `x/inner/${LONG}`]);
    expect([column(reading, 'origin'), reading.warnings]).toEqual([['ATL', 'ORD'], '']);
  });

  test('of the oldest kind, which has no mark, is not taken for text', async () => {
    const bytes = await tar([[{ name: 'a.csv' }, CSV]]);
    bytes.fill(0, 257, 512).fill(' ', 148, 156);
    bytes.write(
      `${bytes
        .subarray(0, 512)
        .reduce((sum, byte) => sum + byte, 0)
        .toString(8)
        .padStart(6, '0')}\0`,
      148,
    );
    expect(await origins(bytes)).toEqual(['ATL', 'ORD']);
  });

  test('is refused wherever it is cut', async () => {
    const whole = await tar(MEMBERS);
    for (let length = 384; length <= whole.length - 1024; length += 128) {
      await expect(checkWhole(file(whole.subarray(0, length)))).rejects.toThrow('the tar is truncated or damaged');
    }
  });

  test('is refused for a damaged header', async () => {
    const bytes = Buffer.from((await tar(MEMBERS)).toString('latin1').replace('d/a.csv', 'd/A.csv'), 'latin1');
    expect(await refusal(file(bytes))).toContain('the tar is truncated or damaged');
  });

  test('passes over a link, an empty file and a replaced version, and says so', async () => {
    const bytes = await tar([
      [{ name: 'PAR1.csv' }, lines(TOP, FIRST)],
      [{ name: 'link.csv', type: 'symlink', linkname: file(CSV).path }],
      [{ name: 'empty.csv' }, ''],
      [{ name: 'PAR1.csv' }, lines(TOP, SECOND)],
    ]);
    const reading = await read(file(bytes, 'x'));
    expect(column(reading, 'origin')).toEqual(['ORD']);
    expect(reading.warnings).toMatch(/PAR1.csv .*replaces it.\n.*link.csv .*a link.*\n.*empty.csv .*empty/);
  });

  test('is held to the limits, and its bytes count once', async () => {
    const bytes = await tar([[{ name: 'a.csv' }, CSV + lines(FIRST).repeat(1000)], ...MEMBERS]);
    const limits = (unpackedBytes) => ({ limits: { unpackedBytes } });
    expect(await origins(gzipSync(bytes), limits(bytes.length))).toHaveLength(1004);
    expect(await refusal(file(gzipSync(bytes)), limits(bytes.length - 1))).toContain('--max-unpacked-mb');
    expect(await refusal(file(bytes), limits(bytes.length - 1))).toContain('--max-unpacked-mb');
    expect(await refusal(file(bytes), { limits: { zipMembers: 4 } })).toMatch(/tar holds more.*--max-zip-members/);
  });
});

test.skipIf(noSamples).each(['flights.csv.bz2', 'flights.csv.xz', 'flights.csv.zst', 'flights.tar.gz'])(
  'the sample %s',
  async (name) => {
    expect((await deliver([partAt(sample(`unfamiliar/${name}`))])).report).toMatchObject({ accepted: 387 });
  },
);
