// Workers as on three machines: each has a disk of its own, and reaches every service over a slow link.
import { expect, it, vi } from 'vitest';
import { keys } from '../../stores/bucket/keys.ts';
import { flightFile, together } from '../support/flight-files.ts';
import { graphTotals, PATIENTLY, storesOf } from '../support/live.ts';
import { BATCH, newRig, relayTo } from '../support/rig.ts';

const DELAY_MS = 5;

async function newMachine({ env, startWorker }) {
  const links = await Promise.all(
    [`grpc://${env.TEMPORAL_ADDRESS}`, env.NEO4J_URI, env.AWS_ENDPOINT_URL_S3].map((address) =>
      relayTo(address, DELAY_MS),
    ),
  );
  const [temporal, neo4j, s3] = links;
  const worker = await startWorker({
    TEMPORAL_ADDRESS: new URL(temporal.address).host,
    NEO4J_URI: neo4j.address,
    AWS_ENDPOINT_URL_S3: s3.address,
    FLIGHTGRAPH_LOG_LEVEL: 'debug',
  });
  return { worker, links, neo4j };
}

it('loads each flight once, though one worker is killed, one cut off and one frozen, each in the middle of a load', async () => {
  const [rig, { bucket }] = [await newRig(), storesOf()];
  const { client } = rig;
  const files = ['2024-01', '2024-02', '2024-03'].map((month) => flightFile({ month, count: 21_000 }));
  for (const [at, { text }] of files.entries())
    await bucket.putText(`${keys.raw(client.dataset)}2024-0${at + 1}.csv`, text);
  const machines = await Promise.all([1, 2, 3].map(() => newMachine(rig)));

  // The first machine to send a batch is killed, and the next cut off. The last freezes as the link of the second is mended.
  const hit = [];
  const faults = [
    ({ worker }) => worker.close(),
    ({ links }) => links.forEach((link) => link.fail()),
    ({ worker }) => {
      worker.kill('SIGSTOP');
      hit[1].links.forEach((link) => link.mend());
    },
  ];
  for (const machine of machines) void machine.neo4j.when(BATCH, 1, () => faults[hit.push(machine) - 1](machine));
  expect(await client.backfill('2024-01', '2024-03')).toMatchObject({ ok: true });
  expect(hit).toHaveLength(3);

  const [, { worker: survivor }, { worker: woken }] = hit;
  const stopped = () =>
    woken.output.stderr.match(/Activity failed|completed as cancelled|not found on completion/gi)?.length ?? 0;
  const before = stopped();
  woken.kill('SIGCONT');
  await vi.waitUntil(() => stopped() > before, PATIENTLY);
  woken.kill('SIGTERM');
  await woken.ended;
  expect(await graphTotals(client)).toEqual(together(...files));
  expect((await client.verify()).findings).toEqual([]);
  await survivor.close();
});
