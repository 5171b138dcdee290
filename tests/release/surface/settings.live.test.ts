// The settings of a release whose effect shows only on a running service or worker.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { btsServer } from '../../support/bts-server.ts';
import { cli, newDataset, newFolder, ownEnv } from '../../support/live.ts';
import { newRig } from '../../support/rig.ts';
import { parseVariables } from '../checkout.js';

async function freeAddresses(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const addresses = servers.map((server) => `127.0.0.1:${server.address().port}`);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return addresses;
}

it('runs a local service by FLIGHTGRAPH_HOME, FLIGHTGRAPH_DOWNLOADS and FLIGHTGRAPH_PORTS', async () => {
  const home = newFolder();
  const env = { ...ownEnv, HOME: newFolder(), FLIGHTGRAPH_HOME: home, FLIGHTGRAPH_BUCKET: '' };
  const { AWS_ENDPOINT_URL_S3 } = parseVariables((await cli(['env'], { env })).stdout);
  expect(AWS_ENDPOINT_URL_S3).toMatch(/^http:\/\/127\.0\.0\.1:(?!8333$)\d+$/);
  const inHome = ['s3', 'secrets.json', 'logs', 'run', 'downloads'].filter((name) => existsSync(join(home, name)));
  expect(inHome).toEqual(['s3', 'secrets.json', 'logs', 'run']);
});

it('runs a worker by FLIGHTGRAPH_HEALTH_ADDRESS, FLIGHTGRAPH_METRICS_ADDRESS and FLIGHTGRAPH_LOG_LEVEL', async () => {
  const [rig, [health, metrics]] = await Promise.all([newRig(), freeAddresses(2)]);
  const worker = await rig.startWorker({
    FLIGHTGRAPH_HEALTH_ADDRESS: health,
    FLIGHTGRAPH_METRICS_ADDRESS: metrics,
    FLIGHTGRAPH_LOG_LEVEL: 'debug',
  });
  const urls = [`http://${health}/health`, `http://${health}/ready`, `http://${metrics}/metrics`];
  const statuses = () => Promise.all(urls.map(async (url) => (await fetch(url)).status));
  await expect.poll(statuses, { timeout: 60_000 }).toEqual([200, 200, 200]);
  expect(worker.output.stderr).toContain('"level":"debug"');
});

it('downloads from FLIGHTGRAPH_BTS_URL', async () => {
  // This comes first, since code that ignored the setting would go on to the real BTS.
  expect(() => newDataset({ ...ownEnv, FLIGHTGRAPH_BTS_URL: 'nonsense' })).toThrow('FLIGHTGRAPH_BTS_URL');
  const bts = await btsServer({});
  await newDataset({ ...ownEnv, FLIGHTGRAPH_BTS_URL: bts.url }).download('2023-04', '2023-04', { retryFor: '1s' });
  expect(bts.requests).toContain('2023_4');
});
