import { expect, it } from 'vitest';
import { s3Source } from '../../sources/s3.ts';
import { keys } from '../../stores/bucket/keys.ts';
import { sha256Of } from '../../stores/disk/hashing.ts';
import { flightFile, together } from '../support/flight-files.ts';
import { graphTotals, newDataset, storesOf, temporalOf, uniqueName } from '../support/live.ts';
import { newRig } from '../support/rig.ts';
import { sourceStore } from './source-store.ts';

const states = (rows) => rows.map(({ month, state }) => `${month} ${state}`);
const errors = (rows) => rows.flatMap(({ error }) => error ?? []);

it("takes what is new or changed in the pipeline's own store, and keeps every version", async () => {
  const [client, { bucket }] = [newDataset(), storesOf()];
  const folder = `${uniqueName('theirs')}/`;
  const source = bucket.url(folder);
  const [january, corrected] = [flightFile(), flightFile({ seed: 2 })];
  const parts = [1, 2].map((series) => flightFile({ month: '2024-02', series }));
  await bucket.putText(`${folder}1 + a.csv`, january.text);
  await bucket.putText(`${folder}notes.txt`, 'Not flights.');
  await bucket.putText(`${folder}job/part-00000-a.csv`, `${january.text.split('\n')[0]}\n`);
  for (const [at, { text }] of parts.entries()) await bucket.putText(`${folder}job/part-0000${at + 1}-a.csv`, text);

  expect(await client.inspect(`${source}1 + a.csv`)).toMatchObject({ months: [{ flights: 280 }] });
  expect(await client.upload(`${source}1 + a.csv`)).toMatchObject({ ok: true, report: { accepted: 280 } });
  expect(errors((await client.upload(`${source}job`)).months)).toEqual([expect.stringContaining('_SUCCESS')]);
  const flags = { source, match: '*.csv' };
  expect((await client.planBackfill('2024-01', '2024-01', flags)).map(({ action }) => action)).toEqual(['load']);
  expect(client.messages.join()).toContain(`${source}job/ has 3 parts of a job that has not ended`);

  await bucket.putText(`${folder}job/_SUCCESS`, '\n');
  await bucket.putText(`${folder}1 + a.csv`, corrected.text);
  expect(await client.backfill('2024-01', '2024-02', flags)).toMatchObject({ ok: true });
  expect(await graphTotals(client)).toEqual(together(corrected, ...parts));
  expect(await bucket.list(keys.raw(client.dataset))).toHaveLength(5);
  expect((await client.verify()).findings).toEqual([]);

  const own = await client.backfill('2024-01', '2024-01', { source: bucket.url('') });
  expect(errors(own.months)).toEqual([expect.stringContaining('overlaps the folders')]);
});

it('adds each object as a piece, which its next version replaces', async () => {
  const [client, { bucket }] = [newDataset(), storesOf()];
  const folder = `${uniqueName('theirs')}/`;
  const put = (day, count) =>
    bucket.putText(`${folder}${day}.csv`, flightFile({ days: [day, day], count, seed: day + count }).text);
  const run = (append) => client.backfill('2020-01', '2020-01', { source: bucket.url(folder), append });
  await Promise.all([put(1, 10), put(2, 20)]);
  expect(await client.upload(bucket.url(folder), { append: true })).toMatchObject({ months: [{ flights: 30 }] });
  await put(3, 5);
  await run(false);
  expect(await client.status()).toMatchObject([{ state: 'held' }]);
  await put(2, 25);
  await run(true);
  expect(await client.status()).toMatchObject([{ state: 'available', flights: 40 }]);
});

it("reads Spark's parts in raw/ as one delivery, once the job has ended", async () => {
  const [client, { bucket }] = [newDataset(), storesOf()];
  const job = `${keys.raw(client.dataset)}job/`;
  for (const series of [1, 2])
    await bucket.putText(`${job}shard=${series}/part-00000.csv`, flightFile({ series }).text);
  await client.backfill('2020-01', '2020-01');
  expect([await client.status(), client.messages.join()]).toEqual([[], expect.stringContaining('2 parts of a job')]);
  await bucket.putText(`${job}_SUCCESS`, '\n');
  await client.backfill('2020-01', '2020-01');
  expect(await client.status()).toMatchObject([{ state: 'available', flights: 560 }]);
});

it('names each object that it cannot take, goes on past them page by page, and keeps the secret', async () => {
  const [store, rig, temporal] = await Promise.all([sourceStore(), newRig(), temporalOf()]);
  await rig.startWorker({
    FLIGHTGRAPH_SOURCE_ENDPOINT: store.endpoint,
    FLIGHTGRAPH_SOURCE_ACCESS_KEY_ID: 'their-key',
    FLIGHTGRAPH_SOURCE_SECRET_ACCESS_KEY: 'their-secret',
  });
  const { client } = rig;
  for (const [at, name] of ['archived', 'denied', 'vanishing', 'changing', 'good'].entries()) {
    store.put(`in/${name}.csv`, flightFile({ month: `2024-0${at + 1}` }).text);
  }
  store.put('in/ord.csv', 'date,carrier,dest\n2024-06-05,AA,LAX\n');
  store.intercept = ({ key, prefix }) => {
    if (key === 'in/archived.csv') return { status: 403, code: 'InvalidObjectState' };
    if (key === 'in/denied.csv' || (prefix ?? key).startsWith('closed')) return { status: 403, code: 'AccessDenied' };
    if (key === 'in/vanishing.csv') store.objects.delete(key);
    if (key === 'in/changing.csv') store.put(key, store.objects.get(key).text);
  };
  const source = 's3://theirs/in/';
  const workflowId = uniqueName('backfill');
  const period = { first: '2020-01', last: '2020-01' };
  const args = [{ dataset: client.dataset, period, only: 'missing', source, pageSize: 2 }];
  const taskQueue = rig.env.TEMPORAL_TASK_QUEUE;
  const failure = await temporal.workflow.execute('backfill', { workflowId, taskQueue, args }).catch((error) => error);
  const [{ months, notices }] = failure.cause.details;
  expect(errors(months)).toEqual([
    expect.stringMatching(/^s3:..theirs.in.archived.csv: it is archived/),
    expect.stringMatching(/^s3:..theirs.in.denied.csv: access to it is denied/),
    expect.stringMatching(/^s3:..theirs.in.ord.csv: .*--set origin/),
  ]);
  expect(notices.join()).toMatch(/in.vanishing.csv vanished while.*in.changing.csv changed while/);
  const status = await client.status();
  expect(states(status)).toEqual(['2024-05 available', 'null failed', 'null failed']);
  expect(errors(status).join()).toMatch(/in.archived.csv: it is archived/);
  const { events } = await temporal.workflow.getHandle(workflowId).fetchHistory();
  const input = events[0].workflowExecutionStartedEventAttributes.input.payloads[0].data;
  expect(Buffer.from(input).toString()).not.toContain('their-');

  const refusal = async (address) => errors((await client.backfill('2020-01', '2020-01', { source: address })).months);
  expect(await refusal('s3://theirs/closed/')).toEqual([expect.stringMatching(/theirs.closed.: access is denied/)]);
  expect(await refusal('s3://theirs/closed.csv')).toEqual([expect.stringContaining('closed.csv: access is denied')]);
  expect(await refusal('s3://others/')).toEqual([expect.stringContaining('FLIGHTGRAPH_SOURCE_ENDPOINT')]);

  await client.backfill('2020-01', '2020-01', { set: { origin: 'ORD' } });
  store.intercept = undefined;
  expect(await client.backfill('2020-01', '2020-01', { source })).toMatchObject({ ok: true });
  // The three addresses that were refused wait for an operator.
  expect(states(await client.status())).toEqual([
    ...[1, 2, 4, 5, 6].map((month) => `2024-0${month} available`),
    ...Array(3).fill('null failed'),
  ]);
  expect(store.downloads().filter((key) => key === 'in/good.csv')).toHaveLength(1);
  expect(store.requests.filter(({ method }) => method !== 'GET' && method !== 'HEAD')).toEqual([]);
  expect(store.requests.filter(({ authorization }) => !authorization.includes('their-key'))).toEqual([]);
});

it('lists a public bucket with no credentials, and downloads only what may have changed', async () => {
  const [store, stores, dataset] = [await sourceStore(), storesOf(), uniqueName('t')];
  const objects = {};
  for (let at = 0; at < 2500; at++) {
    store.put(`${at}.csv`, 'x');
    const { etag } = store.objects.get(`${at}.csv`);
    objects[`${at}.csv`] = { etag, sha256: sha256Of('x'), delivery: '20240101T000000000Z-0123456789ab' };
  }
  await stores.bucket.putText(keys.sourceObjects(dataset, 'theirs'), JSON.stringify({ format: 1, objects }));
  const s3 = { endpoint: store.endpoint, region: 'us-east-1', anonymous: true };
  const takeNew = async () => {
    const source = s3Source({ bucket: 'theirs', key: '' }, { dataset }, { stores, sources: { s3 }, onProgress() {} });
    const { items } = await source.findNew();
    await source.copy(items);
    source.close();
    return items.map(({ name }) => name);
  };
  store.put('999.csv', 'x');
  expect([await takeNew(), await takeNew()]).toEqual([['s3://theirs/999.csv'], []]);
  expect(await stores.bucket.list(keys.deliveries(dataset))).toEqual([]);
  expect(store.downloads()).toEqual(['999.csv']);
  expect(store.requests.filter(({ authorization }) => authorization)).toEqual([]);
});
