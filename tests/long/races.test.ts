import { setTimeout as sleep } from 'node:timers/promises';
import { it, vi } from 'vitest';
import { emptyLedger } from '../../model/ledger/ledger.ts';
import { keys } from '../../stores/bucket/keys.ts';
import { flightFile, together } from '../support/flight-files.ts';
import { graphTotals, newDataset, PATIENTLY, storesOf, temporalOf } from '../support/live.ts';
import { BATCH, newRig } from '../support/rig.ts';

it.concurrent('a frozen worker that wakes while its successor writes cannot write', async ({ expect }) => {
  const [rig, file] = [await newRig(), flightFile({ count: 60_000 })];
  const frozen = await rig.startWorker();
  const done = rig.client.ingest(file.path);
  const fence = async () => (await rig.client.cypher('MATCH (l:Load {dataset: $dataset}) RETURN l.fence AS n'))[0].n;
  await rig.neo4j.when(BATCH, 2, () => frozen.kill('SIGSTOP'));
  const successor = await rig.startWorker();
  await vi.waitUntil(async () => (await fence()) > 1, { ...PATIENTLY, interval: 50 });
  frozen.kill('SIGCONT');
  expect((await done).ok).toBe(true);
  // Whatever the woken worker still had to send has been answered once it has shut down.
  frozen.kill('SIGTERM');
  await Promise.all([frozen.ended, successor.close()]);
  expect(await graphTotals(rig.client)).toEqual(file.totals);
});

it.concurrent('a stage moves to another worker, with another disk, when its own shuts down', async ({ expect }) => {
  const [rig, file] = [await newRig(), flightFile({ count: 11_000 })];
  const first = await rig.startWorker();
  const done = rig.client.ingest(file.path);
  const second = await rig.s3.when('reference/current.json', 1, async () => {
    const started = await rig.startWorker();
    first.kill('SIGTERM');
    await vi.waitUntil(() => first.output.stderr.includes('DRAINING'), PATIENTLY);
    await sleep(2500);
    return started;
  });
  expect((await done).ok).toBe(true);
  expect((await first.ended).status).toBe(0);
  const stagesOf = ({ output }) =>
    output.stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
      .filter(({ message }) => message === 'Stage done');
  expect(stagesOf(first)).toMatchObject([
    { activityType: 'extract', workflowId: expect.stringContaining(rig.client.dataset) },
  ]);
  expect(stagesOf(second).map(({ activityType }) => activityType)).toContain('transform');
  expect(await graphTotals(rig.client)).toEqual(file.totals);
  await second.close();
});

it.concurrent('a connection cut during a download, and a raw object replaced between stages', async ({ expect }) => {
  const [rig, { bucket }] = [await newRig(), storesOf()];
  const [file, replacement] = [flightFile({ count: 15_000 }), flightFile({ seed: 2 })];
  const key = `${rig.client.dataset}/raw/drop/january.csv`;
  await bucket.putText(key, file.text);
  // In a dataset with no ledger, an earlier stage than transform would read the reference table.
  await bucket.putText(keys.ledger(rig.client.dataset), JSON.stringify(emptyLedger(rig.client.dataset)));
  let worker = await rig.startWorker();
  const cut = rig.s3.when('january.csv?x-id=GetObject', 1, ({ client, upstream }) => {
    upstream
      .unpipe(client)
      .once('data', (bytes) => client.end(bytes.subarray(0, 2000)))
      .resume();
  });
  // Transform begins by reading the reference table. Its worker is swapped, so that it has to fetch the object again.
  const swapped = rig.s3.when('reference/current.json', 1, async () => {
    await worker.close();
    await bucket.putText(key, replacement.text);
    worker = await rig.startWorker();
  });
  const [first] = await Promise.all([rig.client.backfill('2024-01', '2024-01'), cut, swapped]);
  expect(first.months.at(-1)).toMatchObject({
    state: 'failed',
    stage: 'transform',
    error: expect.stringMatching(/january\.csv has changed/),
  });

  expect((await rig.client.backfill('2024-01', '2024-01')).ok).toBe(true);
  expect(await graphTotals(rig.client)).toEqual(replacement.totals);
  expect(await rig.client.status()).toMatchObject([{ state: 'loaded' }]);
  await worker.close();
});

it.concurrent('two deliveries of one month and another month, all at once', async ({ expect }) => {
  const client = newDataset();
  const rivals = [1, 2].map((seed) => flightFile({ count: 15_000 + seed, seed }));
  const other = flightFile({ month: '2024-02', count: 15_000 });
  const results = await Promise.all([...rivals, other].map(({ path }) => client.ingest(path)));
  const { months } = JSON.parse((await storesOf().bucket.getText(`${client.dataset}/state/ledger.json`)).text);
  const winner = rivals.find(({ path }) => path.endsWith(months['2024-01'].accepted.files[0]));
  expect(await graphTotals(client)).toEqual(together(winner, other));
  // The loser may have been loaded, for a moment.
  for (const [at, file] of [...rivals, other].entries()) {
    const [{ state, flights, error }] = results[at].months;
    expect(flights).toBe(file.totals.flights);
    if (state !== 'loaded')
      expect([file === winner, results[at].ok, error]).toEqual([
        false,
        false,
        expect.stringContaining('has a newer delivery'),
      ]);
  }
});

it.concurrent('a reader sees only the old total or the new one all through a replacement', async ({ expect }) => {
  const client = newDataset();
  const [old, fresh] = [flightFile({ count: 15_000 }), flightFile({ count: 21_000, seed: 2 })];
  await client.ingest(old.path);
  const seen = new Set();
  const look = async () => {
    const [{ flights, distance }] = await client.query('summary');
    seen.add(`${flights} ${distance}`);
  };
  await look();
  let isDone = false;
  const replaced = client.ingest(fresh.path).finally(() => (isDone = true));
  while (!isDone) await look().then(() => sleep(10));
  await replaced;
  expect([...seen]).toEqual([old, fresh].map(({ totals }) => `${totals.flights} ${totals.distance}`));
});

it.concurrent('a dataset that is dropped in the middle of a load stays dropped', async ({ expect }) => {
  const [rig, { bucket }] = [await newRig(), storesOf()];
  const { client } = rig;
  const worker = await rig.startWorker();
  let dropping;
  // The stage is held up until its workflow has been terminated, and then writes the dataset's nodes.
  const held = rig.neo4j.when('MERGE (d:Dataset', 2, () => {
    dropping = client.datasets.drop(client.dataset);
    return sleep(3000);
  });
  await client.ingest(flightFile().path, { wait: false });
  await held;
  expect(await dropping).toMatchObject({ dataset: client.dataset });
  worker.kill('SIGTERM');
  await worker.ended;
  expect(await bucket.list(`${client.dataset}/`)).toEqual([]);
  expect(await client.cypher('MATCH (n) WHERE $dataset IN [n.dataset, n.name] RETURN n')).toEqual([]);
});

it.concurrent('frozen stages that wake when their work is long done undo nothing', async ({ expect }) => {
  const [rig, { bucket }, file] = [await newRig(), storesOf(), flightFile()];
  const { client } = rig;
  const frozen = await rig.startWorker();
  await bucket.putText(`${client.dataset}/raw/february.csv`, flightFile({ month: '2024-02' }).text);
  // When the worker freezes, one stage is about to open a load of January, and one to enter February's file in the ledger.
  let [backfilled, successor] = [];
  const trapped = rig.neo4j.when('SHOW INDEXES', 1, () => {
    backfilled = client.backfill('2024-02', '2024-02');
    return rig.s3.when('february.csv?x-id=GetObject', 1, () => {
      frozen.kill('SIGSTOP');
      successor = rig.startWorker();
    });
  });
  const [ingested] = await Promise.all([client.ingest(file.path), trapped]);
  expect([ingested.ok, (await backfilled).ok]).toEqual([true, true]);
  frozen.kill('SIGCONT');
  // A worker that shuts down gives its stages two seconds to end.
  frozen.kill('SIGTERM');
  await Promise.all([frozen.ended, (await successor).close()]);
  expect(await client.status()).toMatchObject([{ state: 'loaded' }, { state: 'loaded' }]);
});

it.concurrent('an ingest whose month is taken over during its load says so, and fails', async ({ expect }) => {
  const rig = await newRig();
  const worker = await rig.startWorker();
  const [loser, winner] = [flightFile(), flightFile({ seed: 2, count: 285 })];
  let won;
  const overtaken = rig.neo4j.when(BATCH, 1, async () => {
    won = rig.client.ingest(winner.path);
    const { workflow } = await temporalOf();
    const signals = async () =>
      (await workflow.getHandle(`ingest-${rig.client.dataset}-2024-01`).fetchHistory()).events.filter(
        (event) => event.workflowExecutionSignaledEventAttributes,
      );
    await vi.waitUntil(async () => (await signals()).length > 1, PATIENTLY);
  });
  const [lost] = await Promise.all([rig.client.ingest(loser.path), overtaken]);
  expect(lost).toMatchObject({
    ok: false,
    months: [{ state: 'failed', flights: 280, error: expect.stringContaining('v2.csv') }],
  });
  expect(await won).toMatchObject({ ok: true, months: [{ state: 'loaded', flights: 285 }] });
  await worker.close();
});

it.concurrent('an analysis whose workflow has been terminated writes no run', async ({ expect }) => {
  const [rig, { bucket }] = [await newRig(), storesOf()];
  const worker = await rig.startWorker({ FLIGHTGRAPH_HEARTBEAT_EVERY: '10s', FLIGHTGRAPH_LOG_LEVEL: 'debug' });
  await rig.client.ingest(flightFile().path, { routesOnly: true });
  const { workflow } = await temporalOf();
  const ended = rig.s3.when('reference/current.json', 1, async () =>
    workflow.getHandle((await started).job).terminate(),
  );
  const started = rig.client.analyze({ wait: false });
  await ended;
  await vi.waitUntil(() => /Activity failed|completed as cancelled/.test(worker.output.stderr), PATIENTLY);
  const runs = new Set(
    (await bucket.list(keys.period(rig.client.dataset, '2024-01'))).map(({ key }) => key.split('/')[3]),
  );
  expect([...runs]).toEqual([(await rig.client.archive.list())[0].run, 'latest.json']);
  await worker.close();
});
