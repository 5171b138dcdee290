import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { deleteFromGraph } from '../../stores/graph/datasets.ts';
import { btsServer, zipOf } from '../support/bts-server.ts';
import { flightFile, textFile, together } from '../support/flight-files.ts';
import { cli, graphTotals, ownEnv, newDataset, newFolder, storesOf } from '../support/live.ts';
import { mendAndVerify } from '../support/mend.ts';

const day = (number, more = {}) =>
  flightFile({ count: 30, seed: number, days: [number, number], name: `day-${number}.csv`, ...more });

it('builds a month from the files of a feed, each once, and gives the same month from the bucket alone', async () => {
  const [client, { bucket, graph }] = [newDataset(), storesOf()];
  const options = { append: true, maxRejects: 10 };
  const [first, second, fifth] = [1, 2, 5].map((number) => day(number, { extraLines: [`bad ${number},,,,,,,,,`] }));
  const narrow = textFile('day-3.json', '[{"date": "2024-01-03", "origin": "ORD", "dest": "SFO"}]');
  const extra = { totals: { flights: 1, distance: 0, arrivalDelay: 0, routeFlights: 1, unpublished: 0 } };

  const copy = textFile('copy.csv', first.text);
  const overlapping = textFile('again.csv', second.text.split('\n').slice(0, 21).join('\n'));
  const result = await client.ingest([first.path, second.path, narrow, fifth.path, copy, overlapping], options);
  expect(result.months).toMatchObject([{ month: '2024-01', state: 'loaded', flights: 91, rejected: 3 }]);
  expect(client.messages).toContain('copy.csv: it has the same flights of 2024-01 as day-1.csv, so they count once.');
  expect(await graphTotals(client)).toEqual(together(first, second, extra, fifth));
  expect(await client.archive.list()).toHaveLength(1);

  await client.remove('again.csv');
  const { stdout } = await cli(['status', '--dataset', client.dataset]);
  expect(stdout).toMatch(/2024-01 +loaded +91 +3 +2024-01-05 +4\n/);
  expect((await text(client.rejects('2024-01'))).match(/^[^,]+/gm)).toEqual([
    'file',
    'copy.csv',
    'day-2.csv',
    'day-5.csv',
  ]);

  expect((await client.remove('day-2.csv')).months).toMatchObject([{ state: 'loaded', flights: 61 }]);
  const report = readFileSync(await client.report({ period: '2024-01', out: join(newFolder(), 'r.html') }), 'utf8');
  expect(report).toContain('January 2024 is partial: its files go through 5 January 2024, and lack days 2, 4.');

  const loaded = () => client.cypher('MATCH (l:Load {dataset: $dataset}) RETURN l.parquet AS parquet');
  const before = await loaded();
  const raw = (await bucket.list(`${client.dataset}/raw/`)).find(({ key }) => key.endsWith('day-5.csv'));
  for (const key of [raw.key, before[0].parquet]) await bucket.delete(key);
  const { findings } = await client.verify();
  expect(findings.map(({ check }) => check)).toEqual(['raw', 'clean']);
  await deleteFromGraph(graph, client.dataset, () => undefined);
  await mendAndVerify(client, findings, dirname(fifth.path));
  expect([await loaded(), await graphTotals(client)]).toEqual([before, together(first, extra, fifth)]);
});

it("follows a feed in raw/ through a held part, a changed object, BTS's file and a late piece", async () => {
  const official = flightFile({ seed: 9 });
  const bts = await btsServer({ '2024_1': [zipOf(official)] });
  const [client, { bucket }] = [newDataset({ ...ownEnv, FLIGHTGRAPH_BTS_URL: bts.url }), storesOf()];
  const put = (name, file) => bucket.putText(`${client.dataset}/raw/feed/${name}`, file.text);
  await client.upload(day(1).path);
  // The store's times are whole seconds, and these objects have to be the later deliveries.
  await sleep(1000);
  await put('2.csv', day(2));
  await put('3.csv', day(3));
  await client.backfill('2023-12', '2023-12');
  expect(await client.status()).toMatchObject([{ state: 'held', error: expect.stringContaining('with --append') }]);

  await client.backfill('2023-12', '2023-12', { append: true });
  await put('3.csv', day(3, { count: 5 }));
  await client.schedule.install('ingest', { append: true });
  expect(await client.schedule.trigger('ingest')).toMatchObject([{ state: 'done' }]);
  await client.schedule.remove();
  expect((await client.pieces()).map(({ file, flights }) => `${file} ${flights}`)).toEqual([
    'day-1.csv 30',
    'feed/2.csv 30',
    'feed/3.csv 5',
  ]);
  expect(await graphTotals(client)).toEqual(together(day(1), day(2), day(3, { count: 5 })));

  expect((await client.download('2024-01')).ok).toBe(true);
  await sleep(1000);
  await put('29.csv', day(29));
  expect((await client.backfill('2024-01', '2024-01', { append: true })).months).toMatchObject([
    { state: 'loaded', flights: 280 },
    { state: 'held', error: expect.stringContaining('comes late') },
  ]);
  expect(await graphTotals(client)).toEqual(official.totals);
  expect(await client.status()).toMatchObject([{ partialThrough: null }]);
});
