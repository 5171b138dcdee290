// What decides which file is the month, on the real services. tests/sequences/ searches the same ground much more widely.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { keys } from '../../stores/bucket/keys.ts';
import { deleteFromGraph } from '../../stores/graph/datasets.ts';
import { openBucket } from '../release/store/bucket.js';
import { flightFile, textFile, together } from '../support/flight-files.ts';
import { cli, closing, graphTotals, newDataset, newFolder, ownEnv, storesOf } from '../support/live.ts';

const states = async (client) => (await client.status()).map(({ month, state }) => `${month} ${state}`);

/** The first release had no index of objects, and no hash in their records. */
async function asFirstRelease(bucket, dataset) {
  await bucket.delete(keys.objects(dataset));
  const ledger = JSON.parse((await bucket.getText(keys.ledger(dataset))).text);
  await bucket.putText(keys.ledger(dataset), JSON.stringify({ ...ledger, migrations: undefined }));
  for (const { key } of await bucket.list(keys.deliveries(dataset))) {
    const record = JSON.parse((await bucket.getText(key)).text);
    for (const part of record.parts) if (part.etag) Object.assign(part, { sha256: undefined, size: undefined });
    await bucket.putText(key, JSON.stringify(record));
  }
}

it('undoes no correction and no removal when a backup of the first release is restored', async () => {
  const [client, { bucket }] = [newDataset(), storesOf()];
  const [january, february, march] = ['2024-01', '2024-02', '2024-03'].map((month) => flightFile({ month }));
  const corrected = flightFile({ seed: 2 });
  for (const [name, { text }] of Object.entries({ january, february, march })) {
    await bucket.putText(`${keys.raw(client.dataset)}${name}.csv`, text);
  }
  await client.backfill('2024-01', '2024-03');
  await client.ingest(corrected.path);
  await client.remove('2024-02');
  await asFirstRelease(bucket, client.dataset);
  await closing(openBucket(ownEnv)).copyRaw(client.dataset);

  expect((await client.planBackfill('2024-01', '2024-03')).map(({ action }) => action)).toEqual(Array(3).fill('skip'));
  expect((await client.backfill('2024-01', '2024-03', { only: 'all' })).ok).toBe(true);
  expect(await graphTotals(client)).toEqual(together(corrected, march));
});

it('follows one key from A to B and back to A, and says each time what it replaced', async () => {
  const [client, { bucket }] = [newDataset(), storesOf()];
  const [a, b] = [flightFile(), flightFile({ seed: 2, count: 270 })];
  for (const file of [a, b, a]) {
    await bucket.putText(`${keys.raw(client.dataset)}latest.csv`, file.text);
    await client.backfill('2024-01', '2024-01');
    expect(await graphTotals(client)).toEqual(file.totals);
  }
  expect(client.messages).toEqual([
    expect.stringMatching(
      /^2024-01: latest.csv \(270 flights\) replaces latest.csv \(280 flights\), and lacks 10 of those/,
    ),
    expect.stringContaining('(280 flights) replaces'),
  ]);
});

it('keeps a failed January listed when February comes under its name, until January has come whole', async () => {
  const client = newDataset();
  const name = 'T_ONTIME_REPORTING.csv.gz';
  const [january, february] = ['2024-01', '2024-02'].map((month) => gzipSync(flightFile({ month }).text));
  await client.upload(textFile(name, january.subarray(0, 900)));
  await client.upload(textFile(name, february));
  expect(await states(client)).toEqual(['2024-02 available', 'null failed']);
  expect(client.messages).toEqual([expect.stringMatching(/An earlier T_ONTIME.* failed.*flightgraph remove deliver-/)]);
  await client.upload(textFile(name, january));
  expect(await states(client)).toEqual(['2024-01 available', '2024-02 available']);
});

it('holds the second part of a month, and takes a correction under such a name without a warning', async () => {
  const client = newDataset();
  const [first, second] = [1, 2].map((series) => flightFile({ series, name: `flights_${series}.csv` }));
  await client.upload(first.path);
  expect(await client.upload(second.path)).toMatchObject({
    ok: false,
    months: [{ state: 'held', error: expect.stringMatching(/lacks 280 of the month's 280.*deliver them together/) }],
  });
  const everyDelayMended = first.text.replace(/,-?\d+,(\d+)\n/g, ',0,$1\n');
  expect((await client.upload(textFile('flights_3.csv', everyDelayMended))).ok).toBe(true);
  expect(client.messages).toEqual(['2024-01: flights_3.csv (280 flights) replaces flights_1.csv (280 flights).']);
});

it("keeps February's run up to date as January comes, changes and goes", async () => {
  const client = newDataset();
  const changes = async () => {
    const out = newFolder();
    await client.archive.get('latest', { out, period: '2024-02' });
    const { results } = JSON.parse(readFileSync(join(out, 'manifest.json'), 'utf8'));
    return results.some(({ name }) => name === 'changes')
      ? JSON.parse(readFileSync(join(out, 'changes.json'), 'utf8'))
      : null;
  };
  await client.ingest(flightFile({ month: '2024-02' }).path);
  expect(await changes()).toBeNull();
  for (const seed of [2, 3]) {
    await client.ingest(flightFile({ seed }).path);
    expect(await changes()).toEqual(await client.query('changes', { period: '2024-02' }));
  }
  await client.remove('2024-01');
  expect(await changes()).toBeNull();
  await client.report({ period: '2024-02', out: join(newFolder(), 'report.html') });
  expect(await client.archive.list({ period: '2024-02' })).toHaveLength(4);
});

it('archives nothing anew when a rebuilt graph has February before January', async () => {
  const [client, { graph }] = [newDataset(), storesOf()];
  await client.ingest(['2024-01', '2024-02'].map((month) => flightFile({ month }).path));
  const runs = await client.archive.list();
  await deleteFromGraph(graph, client.dataset, () => undefined);
  for (const month of ['2024-02', '2024-01']) {
    expect((await client.backfill(month, month)).months).toMatchObject([{ state: 'loaded', note: null }]);
  }
  expect(await client.archive.list()).toEqual(runs);
});

it('takes flights once the trips that came by mistake are removed, and names the gaps in `status`', async () => {
  const client = newDataset();
  const trip =
    'ride_id,started_at,ended_at,start_station_id,end_station_id\nA,2023-05-01 08:00:00,2023-05-01 08:10:00,1,2\n';
  const files = ['2024-01', '2024-04'].map((month) => flightFile({ month }));
  await client.ingest(textFile('trips.csv', trip));
  expect((await client.ingest(files[0].path)).months).toMatchObject([
    { error: expect.stringContaining('holds trips') },
  ]);
  await client.remove('2023-05');
  expect((await client.ingest(files.map(({ path }) => path))).ok).toBe(true);
  await client.backfill('2023-05', '2023-05', { force: true });
  expect(await states(client)).toEqual(['2023-05 removed', '2024-01 loaded', '2024-04 loaded']);
  expect(await graphTotals(client)).toEqual(together(...files));

  await client.remove('2024-02');
  expect((await cli(['status', '--dataset', client.dataset])).stdout).toContain(
    'No file has been delivered for 2024-03.',
  );
});
