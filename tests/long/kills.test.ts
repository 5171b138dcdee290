// kill -9 of the worker.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { it } from 'vitest';
import { flightFile } from '../support/flight-files.ts';
import { seeded } from '../support/runs.ts';
import { graphTotals } from '../support/live.ts';
import { BATCH, newRig } from '../support/rig.ts';

/** For each stage, a request that only it sends to a store, in the order in which a replacement sends them. */
const STAGES = [
  ['extract', 's3', '/raw/sha256-'],
  ['transform', 's3', '.parquet?x-id=PutObject'],
  ['accept', 's3', 'ledger.json?x-id=PutObject'],
  ['plan', 'neo4j', 'MERGE (l:Load'],
  ['load airports', 'neo4j', 'MERGE (n:Airport'],
  ['load flights', 'neo4j', BATCH, 2],
  ['publish', 'neo4j', "SET l.state = 'published'"],
  ['clean up', 'neo4j', 'DELETE e'],
  ['analyze', 's3', 'summary.csv?x-id=PutObject'],
];
const GROUPS = [STAGES.slice(0, 3), STAGES.slice(3, 6), STAGES.slice(6)];

it.concurrent.for(GROUPS.map((stages) => [stages.map(([name]) => name).join(', '), stages]))(
  'a replacement loses nothing when its worker is killed in each of %s',
  async ([, stages], { expect }) => {
    const rig = await newRig();
    const file = flightFile({ count: 11_000, seed: 2 });
    let starting = rig.startWorker();
    await Promise.all([starting, rig.client.ingest(flightFile().path)]);
    const kill = async () => (await starting).close();

    const replaced = rig.client.ingest(file.path);
    for (const [, store, request, nth = 1] of stages) {
      // The next trap is set before the next worker can run into it.
      await rig[store].when(request, nth, kill);
      starting = rig.startWorker();
    }
    expect(await replaced).toMatchObject({ ok: true, months: [{ state: 'loaded', flights: 11_000 }] });
    expect(await graphTotals(rig.client)).toEqual(file.totals);
    expect(await rig.client.archive.list()).toHaveLength(2);
    await kill();
  },
);

it.concurrent('a load and a replacement lose nothing when killed at any moment', async ({ expect }) => {
  const [rig, random] = [await newRig(), seeded(1)];
  let worker = await rig.startWorker();
  for (const file of [1, 2].map((version) => flightFile({ count: 35_000, seed: 100 + version }))) {
    const killed = rig.neo4j.when(BATCH, 1, () => undefined).then(() => sleep(random(2500)));
    const done = rig.client.ingest(file.path);
    await killed.then(worker.close);
    // The successor has the same home, and clears away the scratch files of the dead one.
    worker = await rig.startWorker({ FLIGHTGRAPH_HOME: worker.home });
    expect((await done).ok).toBe(true);
    expect(await graphTotals(rig.client)).toEqual(file.totals);
  }
  expect(readdirSync(join(worker.home, 'scratch'))).toEqual([]);
  await worker.close();
});
