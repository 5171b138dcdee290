import { it, vi } from 'vitest';
import { keys } from '../../stores/bucket/keys.ts';
import { updateLedger } from '../../stores/bucket/ledger.ts';
import { flightFile, together } from '../support/flight-files.ts';
import { cli, graphTotals, newDataset, PATIENTLY, storesOf } from '../support/live.ts';

const { bucket } = storesOf();
const objectsOf = async ({ dataset }) =>
  new Map((await bucket.list(`${dataset}/`)).map(({ key, size }) => [key, size]));
const bytesBesideRaw = (objects) =>
  [...objects].reduce((sum, [key, size]) => sum + (key.includes('/raw/') ? 0 : size), 0);
const QUICKLY = { routesOnly: true };

it.concurrent(
  'brings a month of daily pieces down to under three times its one file, as the preview says',
  async ({ expect }) => {
    const [daily, monthly] = [newDataset(), newDataset()];
    const days = Array.from({ length: 12 }, (_, at) =>
      flightFile({ days: [at + 1, at + 1], count: 400, name: `${at}.csv` }),
    );
    await monthly.ingest(
      days.map(({ path }) => path),
      QUICKLY,
    );
    await daily.upload(
      days.slice(0, 8).map(({ path }) => path),
      { append: true },
    );
    for (const { path } of days.slice(8)) await daily.ingest(path, { append: true, ...QUICKLY });
    const [before, answer] = [await objectsOf(daily), await daily.query('delays')];
    expect(await daily.prune()).toEqual([]);

    const preview = await daily.prune({ retain: '0', dryRun: true });
    expect(preview).toMatchObject([
      { folder: 'archive/', runs: 3 },
      { folder: 'clean/', period: '2024-01', files: 6 },
    ]);
    const { stdout, stderr } = await cli(['prune', '--retain', '0', '--dataset', daily.dataset, '--format', 'json']);
    expect([JSON.parse(stdout), stderr]).toEqual([preview, expect.stringContaining('Deleted')]);
    const after = await objectsOf(daily);
    const gone = [...before.keys()].filter((key) => !after.has(key));
    expect(gone).toHaveLength(preview[0].files + preview[1].files);
    expect(gone.filter((key) => !/\/(clean|archive)\//.test(key))).toEqual([]);
    expect(bytesBesideRaw(after)).toBeLessThan(3 * bytesBesideRaw(await objectsOf(monthly)));
    expect([await daily.query('delays'), (await daily.verify()).findings]).toEqual([answer, []]);
    expect((await daily.remove('11.csv')).months).toMatchObject([{ state: 'loaded', flights: 4400 }]);
  },
);

it.concurrent('keeps what is held, removed or refused, and lets a pruned file come back', async ({ expect }) => {
  const client = newDataset();
  const [old, fresh, february] = [flightFile(), flightFile({ seed: 2 }), flightFile({ month: '2024-02' })];
  await client.ingest([old.path, february.path]);
  const { job } = await client.ingest(flightFile({ seed: 4 }).path);
  await client.ingest(fresh.path);
  await client.remove('2024-02');
  await client.upload(flightFile({ count: 30, seed: 3 }).path);
  await client.upload(
    flightFile({ month: '2024-03', extraLines: Array(9).fill('soon,AA,1,N1,ORD,LAX,900,1,1,100') }).path,
  );
  await client.schedule.install('ingest', { retain: '0' });
  expect((await client.schedule.list())[0].command).toContain('--retain 0');
  await client.schedule.trigger('ingest');
  await client.schedule.remove();
  expect(await bucket.list(keys.month(client.dataset, '2024-01'))).toHaveLength(4);
  expect(await client.archive.list({ period: '2024-01' })).toHaveLength(1);
  expect(await client.jobs.get(job).result()).toMatchObject({ ok: true, report: { accepted: 280 } });
  let rejects = '';
  for await (const text of client.rejects()) rejects += text;
  expect(rejects).toContain('soon');

  await client.backfill('2024-01', '2024-02', { force: true });
  expect((await graphTotals(client)).flights).toBe(30 + 280);
  await client.ingest([old.path, february.path]);
  expect(await graphTotals(client)).toEqual(together(old, february));
});

it.concurrent('and a delivery wait for each other', async ({ expect }) => {
  const client = newDataset();
  await client.upload(flightFile().path);
  const lease = (pruning) => updateLedger(bucket, client.dataset, (ledger) => Object.assign(ledger, { pruning }));
  await lease({ id: 'other', until: Date.now() + 600_000 });
  const { job } = await client.upload(flightFile({ seed: 2 }).path, { wait: false });
  await vi.waitUntil(async () => (await client.status()).some(({ stage }) => stage === 'transform'), PATIENTLY);
  await expect(client.prune()).rejects.toThrow('other work is under way');
  expect(await bucket.list(keys.readings(client.dataset))).toHaveLength(1);
  await lease(undefined);
  expect((await client.jobs.get(job).result()).ok).toBe(true);

  await updateLedger(bucket, client.dataset, ({ deliveries }) => (deliveries.x = { files: ['x.csv'], failure: null }));
  await expect(client.prune({ retain: '0' })).rejects.toThrow('the reading of x.csv is under way');
  expect(await bucket.list(keys.readings(client.dataset))).toHaveLength(2);
});
