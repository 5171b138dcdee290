// One home of its own, from its first start to `down`. Its services are killed and lost, which the shared ones must not be.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { isRunning, stopProcess } from '../../infra/local/processes.ts';
import { readRecord } from '../../infra/local/records.ts';
import { flightFile, together } from '../support/flight-files.ts';
import { cli, closing, graphTotals, localEnv, newDataset, newFolder, PATIENTLY } from '../support/live.ts';

const home = newFolder();
const env = { ...localEnv, FLIGHTGRAPH_HOME: home };
const NAMES = ['temporal', 'neo4j', 's3', 'worker'];
const record = (name) => readRecord(home, name);
const [january, february] = [flightFile({ count: 70_000 }), flightFile({ month: '2024-02' })];
const DATASET = 'kept';

it('starts once for two commands at once, past a busy port and a stale record that names another process', async () => {
  const squatter = closing(createServer().listen(0, '127.0.0.1'));
  await once(squatter, 'listening');
  const bystander = spawn('sleep', ['900']);
  closing({ close: () => bystander.kill() });
  mkdirSync(join(home, 'run'));
  const ports = { grpc: squatter.address().port };
  const stale = { pid: bystander.pid, started: 'before a reboot', ports, ready: true, signature: 'old' };
  writeFileSync(join(home, 'run', 'temporal.json'), JSON.stringify(stale));
  writeFileSync(join(home, 'run', 'neo4j.json'), '{"pid": 12');
  expect((await cli(['down'], { env })).stdout).toContain('Nothing was running');

  const [one, other] = await Promise.all([cli(['up'], { env }), cli(['up'], { env })]);
  expect([one.status, other.status, one.stdout]).toEqual([0, 0, other.stdout]);
  expect((one.stderr + other.stderr).match(/Starting Neo4j/g)).toHaveLength(1);
  expect(record('temporal').ports.grpc).not.toBe(ports.grpc);
  expect([bystander.exitCode, bystander.signalCode]).toEqual([null, null]);
});

it('keeps its passwords in a file that only its owner can read, and out of the logs', () => {
  expect(statSync(join(home, 'secrets.json')).mode & 0o777).toBe(0o600);
  const logs = readdirSync(join(home, 'logs')).map((name) => readFileSync(join(home, 'logs', name), 'utf8'));
  const { neo4jPassword, s3SecretKey } = JSON.parse(readFileSync(join(home, 'secrets.json'), 'utf8'));
  expect(logs.filter((log) => log.includes(neo4jPassword) || log.includes(s3SecretKey))).toEqual([]);
});

it('loses nothing when S3, Temporal and Neo4j are each killed and started again in the middle of a run', async () => {
  const client = newDataset(env, DATASET);
  let isDone = false;
  const done = client.ingest(january.path).finally(() => (isDone = true));
  const restart = async (name) => {
    expect(isDone).toBe(false);
    await stopProcess(record(name), 0);
    expect((await cli(['up'], { env })).status).toBe(0);
  };
  await vi.waitUntil(() => [...client.stages].some((stage) => stage !== 'upload'), {
    ...PATIENTLY,
    interval: 10,
  });
  await restart('s3');
  const batches = 'MATCH (l:Load {dataset: $dataset}) RETURN size(l.batches) AS n';
  await vi.waitUntil(async () => (await client.cypher(batches))[0]?.n > 0, { ...PATIENTLY, interval: 50 });
  await stopProcess(record('neo4j'), 0);
  await restart('temporal');
  expect(await done).toMatchObject({ ok: true, months: [{ state: 'loaded' }] });
  expect(await graphTotals(client)).toEqual(january.totals);
});

it('starts its worker again if that dies while a command waits', async () => {
  const client = newDataset(env, DATASET);
  await client.status();
  await stopProcess(record('worker'), 0);
  expect((await client.ingest(february.path, { routesOnly: true })).ok).toBe(true);
  expect(client.messages).toContain('Starting the worker');
});

it('keeps the bucket and the schedules over `down`, and rebuilds an emptied Neo4j from the bucket', async () => {
  const before = newDataset(env, DATASET);
  await before.schedule.install();
  const answers = [await before.status(), await before.query('pagerank'), await before.archive.list()];
  const processes = NAMES.map(record);
  expect((await cli(['down'], { env })).status).toBe(0);
  expect(processes.filter(isRunning)).toEqual([]);

  for (const lost of ['neo4j', 'cache']) rmSync(join(home, lost), { recursive: true });
  const client = newDataset(env, DATASET);
  expect(await client.status()).toMatchObject([{ state: 'available' }, { state: 'available' }]);
  expect(await client.schedule.list()).toHaveLength(2);
  expect((await client.backfill('2024', '2024')).ok).toBe(true);
  expect([await client.status(), await client.query('pagerank'), await client.archive.list()]).toEqual(answers);
  expect(await graphTotals(client)).toEqual({ ...january.totals, routeFlights: together(january, february).flights });
  for (const name of NAMES) await stopProcess(record(name), 0);
});

it('says in a line each how to install what is missing', async () => {
  const bare = { FLIGHTGRAPH_HOME: newFolder(), PATH: newFolder(), JAVA_HOME: '' };
  const { status, stderr } = await cli(['up'], { env: bare });
  expect(status).toBe(1);
  expect(stderr.trim().split('\n')).toEqual(
    [/^pip .*install/, /Java 17 or 21: install/, /^Maven .*install/].map((line) => expect.stringMatching(line)),
  );
});
