// The manual's steps for a failure: each kind of stage is broken, found by the UI's filter, and resumed by the signal.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import getPort from 'get-port';
import { afterEach, beforeAll, expect, it, vi } from 'vitest';
import { keys } from '../../stores/bucket/keys.ts';
import { deleteFromGraph } from '../../stores/graph/datasets.ts';
import { btsServer, zipOf } from '../support/bts-server.ts';
import { flightFile, together } from '../support/flight-files.ts';
import {
  cli,
  cliRows,
  closing,
  graphTotals,
  newDataset,
  ownEnv,
  PATIENTLY,
  storesOf,
  temporalOf,
  uniqueName,
} from '../support/live.ts';
import { newRig } from '../support/rig.ts';

const [posts, answers] = [[], {}];
const NOW = { retryFor: '0' };
let rig, temporal, bts, stores, metrics;

beforeAll(async () => {
  const server = createServer(async (request, response) => {
    posts.push(JSON.parse(await text(request)));
    response.end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  closing({ close: () => void server.close().closeAllConnections() });
  // `restore` and the gauges go through every dataset of the bucket.
  [rig, temporal, bts] = await Promise.all([
    newRig({ ...ownEnv, FLIGHTGRAPH_BUCKET: uniqueName('own') }),
    temporalOf(),
    btsServer(answers),
  ]);
  [stores, metrics] = [storesOf(rig.env), `127.0.0.1:${await getPort()}`];
  rig.env.FLIGHTGRAPH_BTS_URL = bts.url;
  await rig.startWorker({
    FLIGHTGRAPH_WEBHOOK_URL: `http://127.0.0.1:${server.address().port}/`,
    FLIGHTGRAPH_METRICS_ADDRESS: metrics,
  });
});

const mend = () => [rig.neo4j, rig.s3].forEach((relay) => relay.mend());
afterEach(mend);

const alertsOf = ({ dataset }) =>
  posts.filter((post) => post.dataset === dataset).map(({ event, months }) => `${event} ${months}`.trim());
const eventually = (check) => vi.waitFor(check, PATIENTLY);

async function filtered({ dataset }, state = 'failed') {
  const runs = [];
  const query = `FlightgraphDataset="${dataset}" AND FlightgraphState="${state}"`;
  for await (const { workflowId, searchAttributes: found } of temporal.workflow.list({ query }))
    runs.push({ workflowId, stage: found.FlightgraphStage[0], period: found.FlightgraphMonth?.[0] });
  return runs;
}

/** Finds the one failure, as `status` and the filter show it, and sends it the signal once `cure` has run. */
async function followRunbook(client, expected, cure = mend) {
  await eventually(async () => expect(await filtered(client)).toMatchObject([expected]));
  const [{ workflowId }] = await filtered(client);
  expect(await client.status()).toContainEqual(
    expect.objectContaining({ state: 'failed', stage: expected.stage, error: expect.any(String) }),
  );
  await expect(client.status({ check: true })).rejects.toMatchObject({ code: 'needs-attention' });
  await cure();
  const handle = temporal.workflow.getHandle(workflowId);
  await handle.signal('retry');
  await handle.result();
  await eventually(async () => expect([await filtered(client), await filtered(client, 'running')]).toEqual([[], []]));
  expect((await client.status()).filter(({ state }) => state === 'failed')).toEqual([]);
  await eventually(() => expect(alertsOf(client).at(-1)).toMatch(/^recovered/));
}

it.each([
  ['extract', 's3', '/raw/sha256-'],
  ['transform', 's3', '/clean/readings/'],
  ['load flights', 'neo4j', 'CREATE (a)-[:FLIGHT'],
  ['connect', 'neo4j', '(n)-[:CONNECTS]->()'],
  ['publish Parquet', 's3', '/published/'],
  ['analyze', 's3', '/archive/'],
])('resumes the stage %s of an ingest', async (stage, service, request) => {
  const [client, file] = [newDataset(rig.env), flightFile()];
  void rig[service].when(request, 1, rig[service].fail);
  expect(await client.ingest(file.path, NOW)).toMatchObject({ state: 'failed', months: [{ stage }] });
  await followRunbook(client, { stage });
  expect(await graphTotals(client)).toEqual(file.totals);
});

it.each([
  ['read raw/', 's3'],
  ['plan', 'neo4j'],
])('resumes the stage %s of a backfill', async (stage, service) => {
  const [client, file] = [newDataset(rig.env), flightFile()];
  await stores.bucket.putText(`${keys.raw(client.dataset)}a.csv`, file.text);
  if (service === 's3') rig.s3.fail();
  else void rig.s3.when('/clean/readings/', 1, rig.neo4j.fail);
  const { job } = await client.backfill('2024-01', '2024-02', NOW);
  expect(await client.jobs.get(job).describe()).toMatchObject({
    state: 'failed',
    error: expect.stringMatching(/S3|Neo4j/),
  });
  await followRunbook(client, { stage, period: '2024-01..2024-02' });
  expect(await graphTotals(client)).toEqual(file.totals);
});

it('resumes a scheduled analysis, which holds up no later run', async () => {
  const client = newDataset(rig.env);
  await client.ingest(flightFile().path, { routesOnly: true });
  await client.schedule.install('analyze', { periods: ['year'], ...NOW });
  rig.neo4j.fail();
  for (const run of [1, 2])
    expect(await client.schedule.trigger(), run).toMatchObject([
      { state: 'failed', error: expect.stringContaining('Neo4j') },
    ]);
  await eventually(async () =>
    expect((await client.verify()).findings).toMatchObject([{ command: expect.stringContaining('flightgraph retry') }]),
  );
  await followRunbook(client, { stage: 'analyze' });
  expect((await client.archive.list())[0].period).toBe('2024');
  await client.schedule.remove();
});

it('resumes a failed analysis by `retry`, forgets one by `remove`, and takes a mistyped period for no failure', async () => {
  const client = newDataset(rig.env);
  await client.ingest(flightFile().path, { routesOnly: true });
  await expect(client.analyze({ period: '2042' })).rejects.toMatchObject({
    code: 'nothing-loaded',
    facts: { period: '2042' },
  });
  rig.neo4j.fail();
  for (const period of ['2024', '2023..2024'])
    await expect(client.analyze({ period, ...NOW })).rejects.toMatchObject({ code: 'job-failed' });
  mend();
  const failed = `failed-${client.dataset}-analyze-2023-01..2024-12`;
  await eventually(async () => expect(await filtered(client)).toHaveLength(2));
  await client.remove(failed);
  expect(await cli(['retry', '--dataset', client.dataset], { env: rig.env })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('2024 are archived'),
  });
  expect(await client.status({ check: true })).toMatchObject([{ state: 'loaded' }]);
  await eventually(() => expect(alertsOf(client)).toEqual(['failed', 'failed', 'recovered']));
});

it('resumes a download with its flags, by the signal and by `retry`, and shows the months that were never asked for', async () => {
  const client = newDataset(rig.env);
  const files = [1, 2, 3, 4, 5].map((number) => flightFile({ month: `2021-0${number}` }));
  for (const [at, file] of files.entries()) answers[`2021_${at + 1}`] = [...(at < 4 ? [500] : []), zipOf(file)];
  const flags = { download: true, routesOnly: true, ...NOW };
  await client.backfill('2021-01', '2021-01', flags);
  await followRunbook(client, { stage: 'download', period: '2021-01' });
  await client.backfill('2021-02', '2021-05', flags);
  expect((await client.status()).slice(3)).toMatchObject([
    { state: 'failed', error: expect.stringMatching(/HTTP 500.*last success was at 20/) },
    { month: '2021-05', state: 'failed', error: expect.stringContaining('not asked for') },
  ]);
  expect(await client.retry()).toMatchObject({ ok: true, months: Array(4).fill({ state: 'loaded' }) });
  expect(await graphTotals(client)).toMatchObject({ flights: 0, routeFlights: 1400 });
  await eventually(async () => expect(await filtered(client)).toEqual([]));
});

it('knows the month of a file from BTS that is refused', async () => {
  const client = newDataset(rig.env);
  answers['2022_9'] = [
    zipOf(flightFile({ month: '2022-09', extraLines: Array(20).fill('2022-09-01,AA,1,N1,,,1,1,1,1') })),
  ];
  const refused = { month: '2022-09', state: 'failed', error: expect.stringContaining('--max-rejects') };
  expect((await client.backfill('2022-09', '2022-09', { download: true })).months).toMatchObject([refused]);
  expect([await client.status(), (await client.retry('2022-09')).months]).toMatchObject([[refused], [refused]]);
  await client.backfill('2022-09', '2022-09', { maxRejects: 10, routesOnly: true });
  await eventually(() => expect([...new Set(alertsOf(client))]).toEqual(['failed 2022-09', 'recovered 2022-09']));
});

it('resumes the copy from a source, and says when that last answered', async () => {
  const [client, theirs] = [newDataset(rig.env), uniqueName('theirs')];
  const [january, february] = ['2024-01', '2024-02'].map((month) => flightFile({ month }));
  const flags = { source: `s3://${rig.env.FLIGHTGRAPH_BUCKET}/${theirs}/`, ...NOW };
  await stores.bucket.putText(`${theirs}/a.csv`, january.text);
  await client.backfill('2024-01', '2024-02', flags);
  await stores.bucket.putText(`${theirs}/b.csv`, february.text);
  // The SDK tries a request three times.
  for (const nth of [1, 2, 3]) void rig.s3.when(`prefix=${theirs}`, nth, ({ client: socket }) => socket.destroy());
  await client.backfill('2024-01', '2024-02', flags);
  expect((await client.status()).at(-1).error).toMatch(/last success was at 20/);
  await followRunbook(client, { stage: 'copy' });
  expect(await graphTotals(client)).toEqual(together(january, february));
});

it('rebuilds a damaged ledger from the graph, and a lost one from the archive', async () => {
  const client = newDataset(rig.env);
  const key = keys.ledger(client.dataset);
  const day = (number) => flightFile({ month: '2024-02', days: [number, number], count: 20, name: `${number}.csv` });
  const [first, rolledBack, days] = [flightFile(), flightFile({ seed: 2 }), [1, 2, 3].map(day)];
  await client.upload(rolledBack.path);
  await client.ingest([first.path, flightFile({ month: '2024-03' }).path]);
  await client.ingest(
    days.map(({ path }) => path),
    { append: true },
  );
  await client.remove('3.csv');
  await client.remove('2024-03');
  await client.upload(flightFile({ month: '2024-04' }).path);
  const totals = await graphTotals(client);
  const restore = async () => (await client.restore()).find(({ dataset }) => dataset === client.dataset);
  const standing = async () =>
    (await client.status()).map(({ month, state, flights }) => `${month} ${state} ${flights}`);
  const rebuilt = ['2024-01 loaded 280', '2024-02 held 40', '2024-03 removed 280', 'null available null'];

  await stores.bucket.putText(key, '{"format":1,"mon');
  expect((await client.verify()).findings).toMatchObject([
    { check: 'ledger', command: expect.stringContaining('restore') },
  ]);
  expect(await restore()).toMatchObject({ ledger: 'rebuilt', months: 0, state: 'done' });
  expect(await standing()).toEqual(rebuilt);
  expect(client.messages.join('\n')).toMatch(
    /2024-02: held, since[^]*2024-03: taken for removed[^]*2024-04-v1.csv.*never loaded/,
  );

  await stores.bucket.delete(key);
  await deleteFromGraph(stores.graph, client.dataset, () => undefined);
  await expect(client.ingest(day(4).path, { append: true })).rejects.toThrow(
    /ledger.json is missing.*flightgraph restore/,
  );
  expect(await restore()).toMatchObject({ ledger: 'rebuilt', months: 2, state: 'done' });
  expect([await standing(), await graphTotals(client)]).toEqual([rebuilt, totals]);

  await client.remove('3.csv');
  await client.backfill('2024-01', '2024-04');
  expect(await standing()).toEqual([
    '2024-01 loaded 280',
    '2024-02 loaded 40',
    '2024-03 removed 280',
    '2024-04 loaded 280',
  ]);
  expect((await client.verify()).findings).toEqual([]);
});

it('restores the graph and the schedules of every dataset, and loads no month that was only uploaded', async () => {
  const [one, other] = [newDataset(rig.env), newDataset(rig.env)];
  const [january, february] = ['2024-01', '2024-02'].map((month) => flightFile({ month }));
  await Promise.all([one.ingest(january.path), other.ingest(february.path, { routesOnly: true })]);
  await one.upload(february.path);
  await one.schedule.install(undefined, { routesOnly: true, ingestCron: '1 2 3 * *' });
  await one.schedule.pause('analyze');
  const standing = () => Promise.all([one.status(), graphTotals(one), graphTotals(other), one.schedule.list()]);
  const before = await standing();
  for (const { dataset } of [one, other]) await deleteFromGraph(stores.graph, dataset, () => undefined);
  for (const name of ['ingest', 'analyze'])
    await temporal.schedule.getHandle(`flightgraph-${one.dataset}-${name}`).delete();

  const restored = (await cliRows(['restore'], { env: rig.env })).filter(
    ({ months, schedules }) => months + schedules > 0,
  );
  expect(restored).toHaveLength(2);
  expect(restored).toContainEqual(
    expect.objectContaining({ dataset: one.dataset, months: 1, schedules: 2, state: 'done' }),
  );
  expect(await standing()).toEqual(before);

  const run = (env) => cli(['status', '--check', '--dataset', one.dataset], { env });
  expect(await run(rig.env)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Overdue, with no file yet: 2024-03..'),
  });
  await one.schedule.remove();
  expect(await run(rig.env)).toMatchObject({ status: 0 });
  expect(await run({ ...rig.env, TEMPORAL_TASK_QUEUE: uniqueName('idle') })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('No worker'),
  });
  expect((await one.restore()).filter(({ months, schedules }) => months + schedules > 0)).toEqual([]);

  await eventually(async () => {
    const lines = (await (await fetch(`http://${metrics}/metrics`)).text())
      .split('\n')
      .filter((line) => line.includes(one.dataset));
    const valueOf = (...parts) =>
      Number(
        lines
          .find((line) => parts.every((part) => line.includes(part)))
          ?.split(' ')
          .at(-1),
      );
    expect(['"loaded"', '"available"', '"failed"'].map((state) => valueOf('flightgraph_months{', state))).toEqual([
      1, 1, 0,
    ]);
    expect(lines.filter((line) => !line.startsWith('flightgraph_'))).toEqual([]);
    expect(valueOf('flightgraph_newest_month_timestamp_seconds')).toBe(Date.UTC(2024, 0) / 1000);
    expect(valueOf('flightgraph_last_success_timestamp_seconds')).toBeGreaterThan(Date.now() / 1000 - 600);
  });
});
