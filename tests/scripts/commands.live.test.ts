import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it, vi } from 'vitest';
import { choosePort } from '../../infra/local/ports.ts';
import { flightFile, textFile } from '../support/flight-files.ts';
import { cli, cliRows, launchCli, localEnv, newDataset, newFolder, ownEnv, PATIENTLY } from '../support/live.ts';
import { newRig } from '../support/rig.ts';

const client = newDataset();
const file = flightFile({ count: 20_000 });
const on = (...args) => [...args, '--dataset', client.dataset];

const freeAddress = async () => `127.0.0.1:${await choosePort([], new Set())}`;

beforeAll(() => client.ingest([file.path, flightFile({ month: '2024-03' }).path], { routesOnly: true }));

it('print results alone on standard output, and warn of missing months on standard error', async () => {
  const { stdout, stderr } = await cli(on('query', 'summary', '--period', '2024-01..2024-02', '--format', 'json'));
  expect(JSON.parse(stdout)).toMatchObject([{ flights: 20_000, distance: file.totals.distance, cancelled: null }]);
  expect(stderr).toContain('left out: 2024-02');
  const table = (await cli(on('query', 'flights'))).stdout.trim().split('\n');
  expect([table.length, table.at(-1)]).toEqual([22, expect.stringContaining('20 of 20,280 rows')]);
  expect(await cliRows(on('query', 'routes', '--carrier', 'aa', '--limit', '3'))).toHaveLength(3);
  expect(await cliRows(on('query', 'changes', '--period', '2024-03', '--against', '2024-01'))).toContainEqual(
    expect.objectContaining({ kind: 'route closed' }),
  );
});

it('say what is wrong with a question', async () => {
  const wrong = [
    [['summary', '--period', '2019'], 1, /Nothing of 2019 is loaded.*It has 2024-01, 2024-03/],
    [['paths', '--from', 'ATX', '--to', 'ORD'], 2, /ATX.*ATL/],
    [['flights', '--where', 'distanse > 3'], 2, /distanse.*distance/s],
  ];
  for (const [args, status, message] of wrong) {
    expect(await cli(on('query', ...args))).toEqual({ status, stdout: '', stderr: expect.stringMatching(message) });
  }
});

it('stop quietly when the reader of a long listing has seen enough', async () => {
  const child = launchCli(
    on('query', 'motif', '(a)-[ab]->(b); (b)-[bc]->(c)', '--on', 'flights', '--period', '2024-01', '--format', 'csv'),
  );
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await child.ended).toMatchObject({ status: 0, stderr: '' });
});

it('run Cypher that reads, and refuse Cypher that writes', async () => {
  expect(
    await cliRows(on('cypher', 'MATCH (a:Airport {dataset: $dataset}) RETURN count(a) AS n, date("2024-01-02") AS d')),
  ).toEqual([{ n: 12, d: '2024-01-02' }]);
  expect(await cli(on('cypher', 'MATCH (a:Airport {dataset: $dataset}) DETACH DELETE a'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('read-only'),
  });
  expect(await client.query('airports')).toHaveLength(12);
});

it('archive what `query` prints, with a manifest of the inputs, a report and an index', async () => {
  const [{ run, period }] = await cliRows(on('analyze'));
  expect(period).toBe('2024-01..2024-03');
  const out = newFolder();
  await cliRows(on('archive', 'get', 'all', '--out', out));
  const read = (name) => readFileSync(join(out, period, run, name), 'utf8');
  expect(read('pagerank.csv')).toBe((await cli(on('query', 'pagerank', '--format', 'csv'))).stdout);
  expect(JSON.parse(read('routes.json'))).toEqual(await client.query('routes'));
  const manifest = JSON.parse(read('manifest.json'));
  expect(manifest).toMatchObject({
    format: 1,
    missingMonths: ['2024-02'],
    inputs: [{ flights: 20_000 }, { flights: 280 }],
  });
  const sha256 = createHash('sha256').update(file.text).digest('hex');
  expect(manifest.inputs.map(({ sources }) => sources)).toMatchObject([
    [{ sha256 }],
    [{ name: 'flights-2024-03-v1.csv' }],
  ]);
  expect(manifest.skipped).toContainEqual({ name: 'knock-on', reason: expect.stringContaining('scheduledArrival') });
  expect(read('manifest.json')).not.toContain(ownEnv.NEO4J_PASSWORD);
  expect(readFileSync(join(out, 'index.html'), 'utf8')).toContain(`${period}/${run}/report.html`);

  const written = (await cli(on('report', '--out', join(out, 'new', 'r.html')))).stdout.trim();
  expect(readFileSync(written, 'utf8')).toBe(read('report.html'));
  expect(await cliRows(on('archive', 'list'))).toHaveLength(3);
});

it('take names and coordinates from a reference list at once, and name the months of a changed code', async () => {
  const own = newDataset();
  await own.ingest(textFile('ids.csv', 'ORIGIN_AIRPORT_ID,DEST_AIRPORT_ID\n10397,13930\n'), { month: '2024-01' });
  await own.ingest(textFile('codes.csv', 'ORIGIN,DEST\nATL,ZZZ\n'), { month: '2024-02' });
  const list = textFile('list.csv', 'code,name,latitude,longitude\nZZZ,=HYPERLINK("x"),34.6,-84.4\n');
  expect(await own.reference(list)).toEqual({
    imported: [{ file: 'list.csv', kind: 'airports', rows: 1 }],
    staleMonths: [],
  });
  expect(
    await own.cypher('MATCH ()-[r:ROUTE]->(:Airport {dataset: $dataset, code: "ZZZ"}) RETURN r.distance AS miles'),
  ).toEqual([{ miles: 67 }]);
  expect((await cli(['query', 'airports', '--format', 'csv', '--dataset', own.dataset])).stdout).toContain(
    `ZZZ,"'=HYPERLINK(""x"")"`,
  );

  const renamed = textFile('master.csv', 'AIRPORT_ID,AIRPORT,DISPLAY_AIRPORT_NAME\n13930,CHX,Renamed\n');
  expect((await own.reference(renamed)).staleMonths).toEqual(['2024-01']);
  await own.backfill('2024-01', '2024-01', { only: 'all' });
  expect((await own.query('airports')).map(({ code }) => code).sort()).toEqual(['ATL', 'CHX', 'ZZZ']);
});

it('say when no worker polls, and leave the workflow running on Ctrl-C', async () => {
  const rig = await newRig();
  const child = launchCli(['ingest', flightFile().path, '--dataset', rig.client.dataset], { env: rig.env });
  await vi.waitUntil(() => child.output.stderr.includes('No worker is polling'), PATIENTLY);
  child.kill('SIGINT');
  expect(await child.ended).toMatchObject({
    status: 130,
    stderr: expect.stringMatching(/goes on.*flightgraph job wait deliver-/),
  });
  expect(await rig.client.status()).toMatchObject([{ month: null, state: 'running' }]);

  const [metrics, health] = [await freeAddress(), await freeAddress()];
  const worker = await rig.startWorker({ FLIGHTGRAPH_METRICS_ADDRESS: metrics, FLIGHTGRAPH_HEALTH_ADDRESS: health });
  await vi.waitFor(async () => expect(await rig.client.status()).toMatchObject([{ state: 'loaded' }]), PATIENTLY);
  expect(await (await fetch(`http://${metrics}/metrics`)).text()).toMatch(/activity_execution_latency.*loadEdges/);
  expect((await fetch(`http://${health}/ready`)).status).toBe(200);
  rig.neo4j.fail();
  expect(await (await fetch(`http://${health}/ready`)).json()).toEqual({ worker: true, neo4j: false, s3: true });
  expect((await fetch(`http://${health}/health`)).status).toBe(200);
  worker.kill('SIGTERM');
  expect((await worker.ended).status).toBe(0);
  expect(readdirSync(join(worker.home, 'scratch'))).toEqual([]);
});

it('print settings that reach the same services', async () => {
  const lines = (await cli(['env'], { env: localEnv })).stdout.trim().split('\n');
  const env = { ...Object.fromEntries(lines.map((line) => line.split('='))), FLIGHTGRAPH_HOME: newFolder() };
  expect(await cliRows(on('status'), { env })).toEqual(await client.status());
  expect(readdirSync(env.FLIGHTGRAPH_HOME)).toEqual([]);
});
