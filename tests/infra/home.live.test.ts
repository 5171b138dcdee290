// Homes with a Temporal or an S3 of their own, which start quickly. tests/long/home.test.ts has those with a Neo4j.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { connect as connectTls } from 'node:tls';
import { expect, it, vi } from 'vitest';
import { isRunning } from '../../infra/local/processes.ts';
import { flightFile } from '../support/flight-files.ts';
import { closing, graphTotals, localEnv, newDataset, ownEnv, PATIENTLY } from '../support/live.ts';
import { ownHome } from '../support/own-home.ts';

it('starts once for two commands at once, past a busy port and a stale record that names another process', async () => {
  const { home, record, run } = ownHome({ ...ownEnv, TEMPORAL_ADDRESS: '' });
  const squatter = closing(createServer().listen(0, '127.0.0.1'));
  await once(squatter, 'listening');
  const bystander = spawn('sleep', ['900']);
  closing({ close: () => bystander.kill() });
  mkdirSync(join(home, 'run'));
  chmodSync(home, 0o755);
  const ports = { grpc: squatter.address().port };
  const stale = { pid: bystander.pid, started: 'before a reboot', ports, ready: true, signature: 'old' };
  writeFileSync(join(home, 'run', 'temporal.json'), JSON.stringify(stale));
  writeFileSync(join(home, 'run', 'worker.json'), '{"pid": 12');
  expect((await run('down')).stdout).toContain('Nothing was running');

  const [one, other] = await Promise.all([run('up'), run('up')]);
  expect([one.status, other.status, one.stdout]).toEqual([0, 0, other.stdout]);
  expect((one.stderr + other.stderr).match(/Starting Temporal/g)).toHaveLength(1);
  expect(statSync(home).mode & 0o777).toBe(0o700);
  expect(record('temporal').ports.grpc).not.toBe(ports.grpc);
  expect([bystander.exitCode, bystander.signalCode]).toEqual([null, null]);

  const supervisor = record('supervisor');
  rmSync(join(home, 'run', 'supervisor.json'));
  await vi.waitUntil(() => !isRunning(supervisor), PATIENTLY);
});

it('starts a dead service, worker and explorer again with no command, and leaves nothing running after `down`', async () => {
  const { env, run, kill, isReady, running } = ownHome({ ...ownEnv, TEMPORAL_ADDRESS: '', FLIGHTGRAPH_BUCKET: '' });
  const [client, file] = [newDataset(env), flightFile()];
  await client.upload(file.path);
  const explorer = new URL((await run('up')).stdout.trim().split(/\s/).at(-1));
  await kill('s3', 'worker', 'explorer');
  await vi.waitUntil(() => ['s3', 'worker', 'explorer'].every(isReady), PATIENTLY);
  const statusWith = async (token) =>
    (await fetch(`${explorer.origin}/api/openapi.json`, { headers: { authorization: `Bearer ${token}` } })).status;
  expect([await statusWith(explorer.searchParams.get('token')), await statusWith('wrong')]).toEqual([200, 401]);
  expect((await client.backfill('2024-01', '2024-01')).ok).toBe(true);
  expect(await graphTotals(client)).toEqual(file.totals);
  expect((await run('down')).status).toBe(0);
  expect(running()).toEqual([]);
});

it('keeps its passwords in a file that only its owner can read, and out of the logs', () => {
  const home = localEnv.FLIGHTGRAPH_HOME;
  expect(statSync(join(home, 'secrets.json')).mode & 0o777).toBe(0o600);
  const logs = readdirSync(join(home, 'logs')).map((name) => readFileSync(join(home, 'logs', name), 'utf8'));
  const { neo4jPassword, s3SecretKey } = JSON.parse(readFileSync(join(home, 'secrets.json'), 'utf8'));
  expect(logs.filter((log) => log.includes(neo4jPassword) || log.includes(s3SecretKey))).toEqual([]);
});

it("lets no one without its certificate into the store's gRPC ports, and has the master and the filer answer no HTTP", async () => {
  const { ports } = JSON.parse(readFileSync(join(localEnv.FLIGHTGRAPH_HOME, 'run', 's3.json'), 'utf8'));
  const host = '127.0.0.1';
  /** A server that speaks HTTP/2 begins with a frame of settings, whose type is 4. */
  const answers = (socket) =>
    new Promise((resolve) => {
      socket.once('data', (bytes) => resolve(bytes[3] === 4, socket.destroy()));
      socket.on('error', () => resolve(false)).once('close', () => resolve(false));
      socket.write('PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n\0\0\0\x04\0\0\0\0\0');
    });
  const sockets = Object.entries(ports)
    .filter(([name]) => name.endsWith('.grpc'))
    .flatMap(([, port]) => [
      connect(port, host),
      connectTls({ port, host, rejectUnauthorized: false, ALPNProtocols: ['h2'] }),
    ]);
  expect(await Promise.all(sockets.map(answers))).toEqual(Array(8).fill(false));
  expect(await answers(connect(Number(ownEnv.TEMPORAL_ADDRESS.split(':')[1]), host))).toBe(true);
  expect((await fetch(`http://127.0.0.1:${ports['master.port']}/dir/assign`)).status).toBe(404);
  expect((await fetch(`http://127.0.0.1:${ports['filer.port']}/buckets/`)).status).toBe(404);
});
