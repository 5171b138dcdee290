// What a script can do with the work that it has started.
import { beforeAll, expect, it, vi } from 'vitest';
import { keys } from '../../stores/bucket/keys.ts';
import { flightFile, together } from '../support/flight-files.ts';
import { cli, cliRows, graphTotals, newDataset, PATIENTLY, storesOf, temporalOf } from '../support/live.ts';
import { BATCH, newRig } from '../support/rig.ts';

const { bucket } = storesOf();
let rig, temporal;

beforeAll(async () => {
  [rig, temporal] = await Promise.all([newRig(), temporalOf()]);
  await rig.startWorker({ FLIGHTGRAPH_WORKER_SLOTS: '1' });
});

const statesOf = (rows) => rows.map(({ month, state }) => `${month} ${state}`);
const filesOf = (count) => Array.from({ length: count }, (_, at) => flightFile({ month: `2024-0${at + 1}` }));

/** Holds back the nth request that has this text, until it is released. */
function holdAt(relay, text, nth) {
  let release, reach;
  const [released, reached] = [new Promise((done) => (release = done)), new Promise((done) => (reach = done))];
  void relay.when(text, nth, () => (reach(), released));
  return { reached, release };
}

it('lists a job with who started it, shows its stages, and gives its result to whoever asks later', async () => {
  const client = newDataset(rig.env);
  const [january, february] = filesOf(2);
  const run = (...args) => cli(args, { env: rig.env });
  const started = await client.ingest(january.path, { wait: false });
  expect(started).toEqual({ ok: true, job: expect.any(String), state: 'running', months: [] });
  const result = await newDataset(rig.env).jobs.get(started.job).result();
  expect(result).toMatchObject({ ok: true, state: 'done', months: [{ flights: 280 }], report: { accepted: 280 } });

  const [{ job }] = await cliRows(['ingest', february.path, '--no-wait', '--dataset', client.dataset], {
    env: rig.env,
  });
  expect(await run('job', 'wait', job)).toMatchObject({ status: 0, stdout: expect.stringMatching(/2024-02 +loaded/) });
  const held = await client.upload(flightFile({ count: 56 }).path);
  // This reads each delivery again, under the id of its job.
  await client.backfill('2024-01', '2024-01', { only: 'all' });
  await vi.waitFor(
    async () =>
      expect((await client.jobs.list()).map(({ what, startedBy, state }) => [what, startedBy, state])).toEqual([
        ['backfill 2024-01', 'client', 'done'],
        ['upload flights-2024-01-v1.csv', 'client', 'held'],
        ['ingest flights-2024-02-v1.csv', 'command', 'done'],
        ['ingest flights-2024-01-v1.csv', 'client', 'done'],
      ]),
    PATIENTLY,
  );
  expect(await client.jobs.get(started.job).result()).toEqual(result);
  expect(await run('job', 'wait', held.job)).toMatchObject({ status: 1, stderr: expect.stringContaining('is held') });

  const stages = await client.jobs.get(started.job).stages();
  expect(stages.map(({ stage }) => stage).join()).toMatch(
    /^extract,transform,check,accept,plan,load airports,load flights,publish,.*analyze/,
  );
  expect(stages[6]).toMatchObject({ subject: '2024-01', state: 'done', attempts: 1, seconds: expect.any(Number) });
  const { stdout } = await run('job', 'show', started.job);
  expect(stdout).toMatch(
    new RegExp(`/workflows/${started.job}[^]*load flights +done[^]*280 accepted[^]*2024-01 +loaded`),
  );
  await expect(client.jobs.get('nothing').result()).rejects.toMatchObject({
    code: 'no-such-job',
    facts: { job: 'nothing' },
  });
});

it('cancels a backfill in the middle of a month, reports what did load, and leaves nothing failed or half loaded', async () => {
  const [client, files] = [newDataset(rig.env), filesOf(4)];
  await client.upload(files.map(({ path }) => path));
  const third = holdAt(rig.neo4j, BATCH, 3);
  const job = client.jobs.get((await client.backfill('2024-01', '2024-04', { concurrency: 1, wait: false })).job);
  await third.reached;
  await vi.waitFor(
    async () =>
      expect(await job.progress()).toMatchObject([
        { done: 2, total: 4 },
        { subject: '2024-03', stage: 'load flights' },
      ]),
    PATIENTLY,
  );
  // An abort ends only the waiting.
  await expect(job.result({ signal: AbortSignal.timeout(200) })).rejects.toMatchObject({ name: 'TimeoutError' });
  const result = await job.cancel().finally(third.release);
  expect([result.ok, result.state, statesOf(result.months)]).toEqual([
    false,
    'cancelled',
    ['2024-01 loaded', '2024-02 loaded'],
  ]);
  expect(await job.result()).toEqual(result);
  expect((await client.status({ check: true })).map(({ state }) => state)).toEqual([
    'loaded',
    'loaded',
    'available',
    'available',
  ]);
  expect([await graphTotals(client), (await client.verify()).findings]).toEqual([together(files[0], files[1]), []]);
  expect((await job.stages()).find(({ state }) => state === 'cancelled')).toMatchObject({
    subject: '2024-03',
    stage: 'load flights',
  });
  expect((await client.backfill('2024-01', '2024-04')).ok).toBe(true);
  expect(await graphTotals(client)).toEqual(together(...files));
});

it('goes on with a month that another job wants too', async () => {
  const [client, [file]] = [newDataset(rig.env), filesOf(1)];
  await client.upload(file.path);
  const batch = holdAt(rig.neo4j, BATCH, 1);
  const start = async () => client.jobs.get((await client.backfill('2024-01', '2024-01', { wait: false })).job);
  const [one, other] = [await start(), await start()];
  await batch.reached;
  const signals = async () => {
    const { events } = await temporal.workflow.getHandle(`ingest-${client.dataset}-2024-01`).fetchHistory();
    return events.flatMap((event) => event.workflowExecutionSignaledEventAttributes?.signalName ?? []).join();
  };
  await vi.waitFor(async () => expect(await signals()).toBe('replan,replan'), PATIENTLY);
  const cancelling = one.cancel();
  await vi.waitFor(async () => expect(await signals()).toBe('replan,replan,stop'), PATIENTLY);
  batch.release();
  expect([await cancelling, await other.result()]).toMatchObject([
    { state: 'cancelled' },
    { state: 'done', months: [{ state: 'loaded' }] },
  ]);
  expect(await graphTotals(client)).toEqual(file.totals);
});

it('shows the files that wait their turn as queued, passes over one that is withdrawn, and keeps the rest when cancelled', async () => {
  const [client, files] = [newDataset(rig.env), filesOf(3)];
  const backfillHeld = async () => {
    const reading = holdAt(rig.s3, `/${client.dataset}/clean/readings/`, 1);
    const { job } = await client.backfill('2024-01', '2024-03', { wait: false });
    await reading.reached;
    return { job: client.jobs.get(job), release: reading.release };
  };
  for (const [at, { text }] of files.entries())
    await bucket.putText(`${keys.raw(client.dataset)}2024-0${at + 1}.csv`, text);
  const first = await backfillHeld();
  const rows = await client.status();
  expect(rows.map(({ state, stage }) => `${state} ${stage}`)).toEqual([
    'running transform',
    'running queued',
    'running queued',
  ]);
  expect(await first.job.cancel().finally(first.release)).toMatchObject({ state: 'cancelled', months: [] });
  expect(await client.status({ check: true })).toMatchObject(Array(3).fill({ state: 'available', stage: 'queued' }));

  const second = await backfillHeld();
  await client.remove(rows[1].workflowId);
  second.release();
  expect(statesOf((await second.job.result()).months)).toEqual(['2024-01 loaded', '2024-02 missing', '2024-03 loaded']);
  expect(await graphTotals(client)).toEqual(together(files[0], files[2]));
});

it("gives the worker's slot to an ingest before the months of a backfill that have waited longer", async () => {
  const [bulk, urgent] = [newDataset(rig.env), newDataset(rig.env)];
  await bulk.upload(filesOf(3).map(({ path }) => path));
  const batch = holdAt(rig.neo4j, BATCH, 1);
  const backfill = bulk.jobs.get((await bulk.backfill('2024-01', '2024-03', { concurrency: 3, wait: false })).job);
  await batch.reached;
  const isAt = async (job, stage, count) => (await job.stages()).filter((row) => row.stage === stage).length === count;
  await vi.waitUntil(() => isAt(backfill, 'load flights', 3), PATIENTLY);
  const upload = urgent.jobs.get((await urgent.upload(flightFile().path, { wait: false })).job);
  await vi.waitUntil(
    async () =>
      (await temporal.workflow.getHandle(upload.id).describe()).raw.pendingActivities.some(
        ({ activityType, heartbeatDetails }) => activityType.name === 'transform' && heartbeatDetails,
      ),
    PATIENTLY,
  );
  const next = holdAt(rig.neo4j, BATCH, 1);
  batch.release();
  // The backfill's next month keeps the only slot, so the file was read before it.
  expect((await upload.result()).ok).toBe(true);
  next.release();
  expect((await backfill.result()).ok).toBe(true);
});

it('makes a run for each month, lists them under their year, and reads one result without copying the rest', async () => {
  await using client = newDataset(rig.env);
  await expect(client.query('summary')).rejects.toMatchObject({
    code: 'nothing-loaded',
    facts: { dataset: client.dataset },
  });
  await expect(client.ingest(flightFile().path, { signal: AbortSignal.abort() })).rejects.toMatchObject({
    name: 'AbortError',
  });
  expect([await client.status(), await client.jobs.list()]).toEqual([[], []]);

  await client.ingest(
    filesOf(2).map(({ path }) => path),
    { routesOnly: true },
  );
  const year = await client.analyze({ period: '2024' });
  const runs = await client.analyze({ period: '2024', eachMonth: true });
  expect(runs.map(({ period }) => period)).toEqual(['2024-01', '2024-02']);
  expect((await client.archive.list({ period: '2024' })).slice(0, 3)).toMatchObject([runs[1], runs[0], year]);
  expect(await client.archive.list({ period: '2023' })).toEqual([]);
  expect(await client.archive.read('latest', 'pagerank', { period: '2024' })).toEqual(await client.query('pagerank'));
  expect(await client.archive.read(runs[0].run, 'summary')).toMatchObject([{ flights: 280 }]);
  await expect(client.archive.read('nothing', 'summary')).rejects.toMatchObject({ code: 'no-such-run' });
  await expect(client.archive.read(year.run, 'pagernk')).rejects.toMatchObject({ code: 'no-such-result' });

  const { workflowId } = JSON.parse(
    (await bucket.getText(`${keys.run(client.dataset, '2024', year.run)}manifest.json`)).text,
  );
  expect(await client.jobs.get(workflowId).result()).toMatchObject({ runs: [year] });
});
