// A month that is corrected, at BTS or by hand, reaches whoever reads the archive.
import { expect, it } from 'vitest';
import { btsServer, zipOf } from '../support/bts-server.ts';
import { flightFile } from '../support/flight-files.ts';
import { graphTotals, newDataset, newFolder, ownEnv, storesOf } from '../support/live.ts';
import { newRig } from '../support/rig.ts';

const { bucket } = storesOf();

/** Serves `served.zip`, with an ETag if it has one, and notes each answer's status. */
function btsWith(served) {
  const statuses = [];
  const answer = (response) => {
    const isKnown = served.etag !== undefined && response.req.headers['if-none-match'] === served.etag;
    statuses.push(served.status ?? (isKnown ? 304 : 200));
    response
      .writeHead(statuses.at(-1), served.etag ? { etag: served.etag } : {})
      .end(statuses.at(-1) === 200 ? served.zip : undefined);
  };
  return btsServer({ '2023_9': [answer] }).then((server) => ({ ...server, statuses }));
}

const version = (seed, count = 280) => flightFile({ month: '2023-09', seed, count });

it('fetches a file that BTS has replaced, under the usual holds, and keeps the old one', async () => {
  const zips = [1, 2].map((seed) => zipOf(version(seed)));
  const served = { zip: zips[0] };
  const bts = await btsWith(served);
  const client = newDataset({ ...ownEnv, FLIGHTGRAPH_BTS_URL: bts.url });
  const refresh = () => client.backfill('2023-09', '2023-09', { refresh: true });
  const noteOfRefresh = async () => (await client.download('2023-09', '2023-09', { refresh: true })).months[0].note;
  await refresh();
  expect(await noteOfRefresh()).toBe('unchanged at BTS');

  Object.assign(served, { zip: zips[1], etag: '"2"' });
  expect(await refresh()).toMatchObject({ ok: true, months: [{ state: 'loaded' }] });
  expect(await graphTotals(client)).toEqual(version(2).totals);
  expect(await noteOfRefresh()).toBe('unchanged at BTS');
  expect(bts.statuses).toEqual([200, 200, 200, 304]);

  Object.assign(served, { zip: zips[0], etag: '"3"' });
  await refresh();
  expect(await graphTotals(client)).toEqual(version(1).totals);

  Object.assign(served, { zip: zipOf(version(3, 140)), etag: '"4"' });
  expect(await refresh()).toMatchObject({ ok: false, months: [{ state: 'held' }] });
  expect(await graphTotals(client)).toEqual(version(1).totals);
  expect(await bucket.list(`${client.dataset}/raw/`)).toHaveLength(4);
});

it('has the schedule look again by itself, and shows a look that fails', async () => {
  const served = { zip: zipOf(version(1)), etag: '"1"' };
  const [bts, { env, startWorker }] = await Promise.all([btsWith(served), newRig()]);
  await startWorker({ FLIGHTGRAPH_BTS_URL: bts.url });
  const client = newDataset({ ...env, FLIGHTGRAPH_BTS_URL: bts.url });
  await client.backfill('2023-09', '2023-09', { download: true });
  await client.schedule.install('ingest', { download: true, retryFor: '0' });
  Object.assign(served, { zip: zipOf(version(2)), etag: '"2"', status: 500 });
  expect(await client.schedule.trigger()).toMatchObject([
    { state: 'failed', error: expect.stringContaining('HTTP 500') },
  ]);
  expect(await client.status()).toMatchObject([{ state: 'loaded' }, { state: 'failed', stage: 'download' }]);
  served.status = undefined;
  expect(await client.retry()).toMatchObject({ ok: true });
  expect(await graphTotals(client)).toEqual(version(2).totals);
  expect(await client.status()).toMatchObject([{ state: 'loaded', routesOnly: false }]);
  await client.schedule.remove();
});

it('marks the runs that a correction outdates, makes them anew, and keeps latest.json on the newest month', async () => {
  const client = newDataset();
  const ingest = (month, seed) => client.ingest(flightFile({ month, seed }).path, { routesOnly: true });
  const stored = async (name) => (await bucket.getText(`${client.dataset}/archive/${name}`))?.text;
  const pointer = async (folder = '') => JSON.parse((await stored(`${folder}latest.json`)) ?? 'null');
  const newest = async (period) => (await client.archive.list()).find((row) => row.period === period);
  for (const month of ['2023-07', '2023-08', '2023-09', '2024-01']) await ingest(month, 1);
  for (const period of ['2023', '2024']) await client.analyze({ period });
  expect(await newest('2023')).toMatchObject({ stale: false });

  await ingest('2023-07', 2);
  const { run } = await newest('2024-01');
  expect(await pointer()).toMatchObject({ period: '2024-01', run });
  expect(await client.archive.get('latest', { out: newFolder() })).toMatchObject([{ run }]);
  expect(await pointer('2023-07/')).toMatchObject({ period: '2023-07', run: (await newest('2023-07')).run });
  // 2024 is compared with 2023.
  expect((await client.verify()).findings).toMatchObject(
    ['2023', '2024'].map((period) => ({ problem: expect.stringContaining(`run of ${period} is out of date`) })),
  );
  expect(await stored('index.html')).toContain('Out of date');
  expect(await client.analyze({ stale: true, period: '2023' })).toMatchObject([{ period: '2023' }]);
  await client.schedule.install('analyze', { periods: ['month'] });
  await client.schedule.trigger();
  await client.schedule.remove();
  expect(await client.verify()).toMatchObject({ findings: [] });
  expect(await client.analyze({ stale: true })).toEqual([]);

  await client.archive.remove((await pointer('2023/')).run);
  expect(await newest('2023')).toMatchObject({ stale: true, run: (await pointer('2023/')).run });
  await client.archive.remove((await pointer('2023/')).run);
  expect(await pointer('2023/')).toBe(null);
  await client.remove('2024-01');
  expect(await pointer()).toMatchObject({ period: '2023-09' });
  expect([await newest('2024'), await client.verify()]).toMatchObject([{ stale: true }, { findings: [] }]);
});
