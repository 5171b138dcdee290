// What comes from outside the code, and is wrong: stored JSON, and the death of a process.
import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { keys } from '../../stores/bucket/keys.ts';
import { flightFile } from '../support/flight-files.ts';
import { newDataset, storesOf, temporalOf, uniqueName } from '../support/live.ts';
import { newRig } from '../support/rig.ts';

const execute = async (type, request) =>
  (await temporalOf()).workflow
    .execute(type, { workflowId: uniqueName(type), taskQueue: 'flightgraph', args: [request] })
    .catch((error) => error.cause);

it('names the object and the field of a damaged ledger, and does not retry', async () => {
  const [client, { bucket }] = [newDataset(), storesOf()];
  await client.upload(flightFile().path);
  const key = keys.ledger(client.dataset);
  const { text } = await bucket.getText(key);
  await bucket.putText(key, text.replace('"held":[]', '"held":null'));
  const message = `${bucket.url(key)} is damaged: its field months.2024-01.held is wrong (expected array, received null). Restore it from a backup. If you have none, \`flightgraph restore\` rebuilds it.`;
  await expect(client.status()).rejects.toMatchObject({ name: 'FlightgraphError', message });
  expect(await execute('backfill', { dataset: client.dataset, only: 'missing' })).toMatchObject({
    type: 'FlightgraphError',
    message,
  });
});

it('keeps the fields of a ledger that it does not know', async () => {
  const [client, { bucket }] = [newDataset(), storesOf()];
  await client.upload(flightFile().path);
  const key = keys.ledger(client.dataset);
  await bucket.putText(key, JSON.stringify({ ...JSON.parse((await bucket.getText(key)).text), later: 1 }));
  await client.upload(flightFile({ month: '2024-02' }).path);
  expect(JSON.parse((await bucket.getText(key)).text)).toMatchObject({ later: 1, months: { '2024-02': {} } });
});

it('analyses again after the process that analysed has been killed', async () => {
  const { client, startWorker } = await newRig();
  const worker = await startWorker();
  await client.ingest(flightFile().path, { routesOnly: true });
  const children = execFileSync('pgrep', ['-P', String(worker.pid)], { encoding: 'utf8' })
    .trim()
    .split('\n');
  expect(children).toHaveLength(1);
  process.kill(Number(children[0]), 'SIGKILL');
  expect(await client.analyze()).toMatchObject({ period: '2024-01' });
  worker.kill('SIGTERM');
  expect(await worker.ended).toMatchObject({ status: 0 });
});
