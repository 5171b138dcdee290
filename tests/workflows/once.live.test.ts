// Each flight once, and nothing replaced in silence. tests/sequences/ plays the same decisions with made-up rows.
import { expect, it } from 'vitest';
import { openBucket } from '../release/store/bucket.js';
import { textFile } from '../support/flight-files.ts';
import { closing, newDataset, ownEnv, storesOf } from '../support/live.ts';

const QUICK = { routesOnly: true };
const dates = (month, first, last) =>
  Array.from({ length: last - first + 1 }, (_, at) => `${month}-${String(first + at).padStart(2, '0')}`);
const rowsOn = (days, { carrier = 'AA', delay = 0, count = 4 } = {}) =>
  days.flatMap((date) =>
    Array.from({ length: count }, (_, at) => `${date},${carrier},${100 + at},ORD,LAX,${delay - at}`),
  );
const textOf = (rows) => `date,carrier,flight_number,origin,destination,arr_delay\n${rows.join('\n')}\n`;
const fileOf = (name, ...rows) => textFile(name, textOf(rows.flat()));
const SINGLE_FLIGHTS = 'MATCH (:Airport {dataset: $dataset})-[f:FLIGHT]->() RETURN count(f) AS flights';

it('counts a flight of two pieces once, and brings the earlier values back when the later piece is withdrawn', async () => {
  const client = newDataset();
  const latestOn = async (date) =>
    (await client.query('flights', { where: `date = '${date}'` }))
      .map((row) => row.arrivalDelay)
      .sort()
      .at(-1);
  await client.ingest(fileOf('a.csv', rowsOn(dates('2024-01', 1, 5), { delay: 5 })), { append: true });
  const second = await client.ingest(fileOf('b.csv', rowsOn(dates('2024-01', 5, 10), { delay: 9 })), { append: true });
  expect(second).toMatchObject({
    ok: true,
    months: [{ flights: 40 }],
    report: { read: 24, accepted: 20, repeated: 4 },
  });
  expect([await client.cypher(SINGLE_FLIGHTS), await latestOn('2024-01-05')]).toEqual([[{ flights: 40 }], 9]);
  expect(await client.pieces()).toMatchObject([{ repeated: 0 }, { repeated: 4 }]);
  expect((await client.verify()).findings).toEqual([]);

  await client.remove('b.csv');
  expect([await client.cypher(SINGLE_FLIGHTS), await latestOn('2024-01-05')]).toEqual([[{ flights: 20 }], 5]);
  expect((await client.verify()).findings).toEqual([]);
});

it('keeps every day of a feed that writes to one object, and takes its corrections', async () => {
  const [client, { bucket }] = [newDataset(), storesOf()];
  const versions = [
    rowsOn(['2024-01-31']),
    [...rowsOn(['2024-01-31'], { carrier: 'DL', count: 1 }), ...rowsOn(['2024-02-01'])],
    rowsOn(['2024-02-02']),
    rowsOn(['2024-02-02'], { count: 3 }),
  ];
  for (const rows of versions) {
    await bucket.putText(`${client.dataset}/raw/latest.csv`, textOf(rows));
    await client.backfill('2023-12', '2023-12', { append: true });
  }
  const { months } = await client.backfill('2024-01', '2024-02', QUICK);
  expect(months.map(({ flights }) => flights)).toEqual([5, 7]);
  expect((await client.verify()).findings).toEqual([]);
});

it("holds strays that their month's own file lacks, until they are added", async () => {
  const client = newDataset();
  const strays = [...rowsOn(['2024-02-01'], { count: 1 }), ...rowsOn(['2024-02-01'], { carrier: 'DL', count: 1 })];
  const january = fileOf('january.csv', rowsOn(dates('2024-01', 1, 31), { count: 10 }), strays);
  await client.upload(january);
  expect((await client.upload(fileOf('february.csv', rowsOn(dates('2024-02', 1, 29))))).ok).toBe(true);
  expect((await client.status())[1]).toMatchObject({
    state: 'held',
    error: expect.stringContaining('january.csv has 1 flight of 2024-02 that february.csv lacks'),
  });
  await client.ingest(january, { ...QUICK, month: '2024-02', append: true });
  expect((await client.status())[1]).toMatchObject({ state: 'loaded', flights: 117, partialThrough: null });

  await expect(client.cypher(SINGLE_FLIGHTS)).rejects.toThrow(/would miss 2024-02.*--partial/);
  expect(await client.cypher(SINGLE_FLIGHTS, {}, { partial: true })).toEqual([{ flights: 0 }]);
});

it('finds a month in which an earlier release may have counted flights twice, and reads it again', async () => {
  const [client, bucket] = [newDataset(), closing(openBucket(ownEnv))];
  const rows = (delay) => rowsOn(['2024-01-05'], { delay });
  await client.ingest(fileOf('both.csv', rows(5), rows(9)), QUICK);
  // These records are those of a zip that has each version in a member of its own.
  for (const { key, body } of await bucket.dump(`${client.dataset}/clean`)) {
    if (!key.endsWith('.json')) continue;
    const record = JSON.parse(body);
    record.readerVersion = 4;
    record.report.tables.push(record.report.tables[0]);
    await bucket.put(key, JSON.stringify(record));
  }
  expect((await client.verify()).findings).toMatchObject([
    {
      month: '2024-01',
      problem: expect.stringContaining('4 flights twice'),
      command: expect.stringContaining('upgrade'),
    },
  ]);
  expect((await client.upgrade({ dryRun: true })).gains).toContain('A flight or trip that came twice counts once.');
  expect((await client.upgrade()).ok).toBe(true);
  expect((await client.verify()).findings).toEqual([]);
});

it('loads a small month that an earlier release took for strays', async () => {
  const [client, bucket] = [newDataset(), closing(openBucket(ownEnv))];
  await client.upload(
    fileOf('two.csv', rowsOn(dates('2024-01', 1, 31), { count: 99 }), rowsOn(dates('2024-02', 1, 29), { count: 1 })),
  );
  for (const { key, body } of await bucket.dump(client.dataset)) {
    if (!/(ledger|readings\/.*|deliveries\/.*)\.json$/.test(key)) continue;
    const record = JSON.parse(body);
    if (key.includes('/readings/'))
      await bucket.put(key.replace(record.reading, 'old'), JSON.stringify({ ...record, readerVersion: 4 }));
    if (key.includes('/deliveries/')) record.load = true;
    const february = record.months?.['2024-02'];
    if (february)
      record.months = {
        '2024-02': {
          ...february,
          accepted: null,
          held: [{ ...february.accepted, reading: 'old', stray: true, message: '' }],
        },
      };
    await bucket.put(key, JSON.stringify(record));
  }
  expect(await client.status()).toMatchObject([{ state: 'strays' }]);
  expect((await client.upgrade()).months).toMatchObject([{ month: '2024-02', state: 'loaded', flights: 29 }]);
});
