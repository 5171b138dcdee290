// What is no finding, and what is one of the services and not of the data.
import { dirname } from 'node:path';
import { expect, it, vi } from 'vitest';
import { keys } from '../../../stores/bucket/keys.ts';
import { flightFile } from '../../support/flight-files.ts';
import { cli, newDataset, ownEnv, PATIENTLY, storesOf, temporalOf, uniqueName } from '../../support/live.ts';
import { mendAndVerify } from '../../support/mend.ts';
import { s3Relay } from '../../support/s3-relay.ts';

const { bucket } = storesOf();
const client = newDataset();
const { dataset } = client;

async function verify(settings, name = dataset) {
  const args = ['verify', '--dataset', name, '--format', 'json'];
  const { status, stdout, stderr } = await cli(args, { env: { ...ownEnv, ...settings } });
  return { status, stderr, findings: JSON.parse(stdout) };
}

/** It finds nothing in months that are held, removed, only uploaded or overwritten, and changes nothing. */
async function expectNoFindings() {
  const key = `${dataset}/raw/latest.csv`;
  await bucket.putText(key, flightFile().text);
  await client.backfill('2024-01', '2024-01');
  await bucket.putText(key, flightFile({ month: '2024-02' }).text);
  const { findings } = await client.verify();
  expect(findings).toMatchObject([{ check: 'raw', problem: expect.stringContaining('has been overwritten') }]);
  await mendAndVerify(client, findings);
  // January's file is gone for good, and the month can still be loaded again.
  expect((await client.backfill('2024-01', '2024-01', { only: 'all' })).ok).toBe(true);

  await client.upload(flightFile({ count: 30, seed: 2 }).path);
  await client.upload(flightFile({ month: '2024-03' }).path);
  await client.remove('2024-03');
  // A restored copy has other ETags than those on record.
  const index = await bucket.getText(keys.objects(dataset));
  await bucket.putText(keys.objects(dataset), index.text.replace(/"etag":"\\"/g, '$&old'));
  expect((await client.status()).map(({ state }) => state)).toEqual(['held', 'available', 'removed']);

  const objects = async () => (await bucket.list(`${dataset}/`)).filter((object) => object.key !== keys.probe(dataset));
  const before = await objects();
  expect(await cli(['verify', '--dataset', dataset])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /Checked 3 months .* 280 edges.* 1 archived run.*backfill: 2024-02.*Nothing is wrong/s,
    ),
    stderr: expect.stringContaining('2024-01: verify graph'),
  });
  expect(await objects()).toEqual(before);
}

/** It asks for the operator's copy of a file that was overwritten, if its Parquet file is lost too. */
async function loseParquetOfOverwrittenFile() {
  for (const { key } of await bucket.list(`${dataset}/clean/2024-01/`))
    if (key.endsWith('.parquet')) await bucket.delete(key);
  const { findings } = await client.verify();
  expect(findings).toMatchObject([{ check: 'clean', command: expect.stringMatching(/upload .\/latest.csv .* && /) }]);
  await mendAndVerify(client, findings, dirname(flightFile({ name: 'latest.csv' }).path));
}

/** It leaves out a month that a workflow is at work on, and misses the worker. */
async function removeWithoutWorker() {
  const taskQueue = uniqueName('idle');
  const idle = newDataset({ ...ownEnv, TEMPORAL_TASK_QUEUE: taskQueue }, dataset);
  const { job } = await idle.remove('2024-01', { wait: false });
  await vi.waitFor(
    async () => expect((await idle.status())[0]).toMatchObject({ state: 'running', stage: 'queued' }),
    PATIENTLY,
  );
  const { workflow } = await temporalOf();
  const month = await workflow.start('loadMonth', {
    workflowId: `ingest-${dataset}-2024-01`,
    taskQueue,
    args: [{ dataset, month: '2024-01' }],
  });
  expect(await idle.verify()).toMatchObject({
    findings: [{ check: 'worker', command: 'flightgraph worker' }],
    checked: { running: ['2024-01'] },
  });
  await Promise.all([month.terminate(), workflow.getHandle(job).terminate()]);
  const { findings } = await client.verify();
  expect(findings).toMatchObject([{ problem: 'The month was removed, and Neo4j still has it.' }]);
  await mendAndVerify(client, findings);
}

/** It reports each bad setting and a service that is down, and still checks the bucket. */
async function verifyWithBadSettings() {
  const settings = { FLIGHTGRAPH_LOG_LEVEL: 'loud', TEMPORAL_TLS: 'perhaps', NEO4J_URI: 'bolt://127.0.0.1:1' };
  const { status, findings, stderr } = await verify(settings);
  expect([status, findings.map(({ check }) => check)]).toEqual([1, ['settings', 'settings', 'neo4j']]);
  expect(stderr).toMatch(/Checked 3 months .* 1 archived run/);
}

it('tells damage from what is none, through the life of a dataset', async () => {
  await expectNoFindings();
  await loseParquetOfOverwrittenFile();
  await removeWithoutWorker();
  await verifyWithBadSettings();
});

it('reports a store that ignores conditions', async () => {
  const { env } = await s3Relay(({ method }) => (method === 'PUT' ? { status: 200 } : undefined));
  const { findings } = await verify(env, uniqueName('none'));
  expect(findings).toMatchObject([{ check: 'writes', problem: expect.stringContaining('ignores If-None-Match') }]);
});

it('leaves no trace of a dataset that does not exist', async () => {
  const mistyped = newDataset();
  expect(await mistyped.verify()).toMatchObject({ ok: true, checked: { months: [] } });
  expect(await bucket.list(`${mistyped.dataset}/`)).toEqual([]);
});
