// The long fault set. docs/verifying.md describes it.
import { expect, it } from 'vitest';
import { seeded } from '../../support/runs.ts';
import { newDataset, ownEnv, storesOf, uniqueName } from '../../support/live.ts';
import { FAULT_KINDS, startWorkers } from './injector.ts';
import { newWorkload } from './workload.ts';

const total = Number(process.env.FLIGHTGRAPH_FAULTS ?? 1000);
const seed = Number(process.env.FLIGHTGRAPH_FAULT_SEED ?? 1);
const DATASETS = [...Array(6).fill('flights'), 'trips', 'trips'];

function countBy(items, keyOf) {
  const counts = {};
  for (const item of items) counts[keyOf(item)] = (counts[keyOf(item)] ?? 0) + 1;
  return counts;
}

it(`loses nothing through ${total} faults of seed ${seed}`, { timeout: 600_000 + 3000 * total }, async () => {
  const started = Date.now();
  const env = { ...ownEnv, TEMPORAL_TASK_QUEUE: uniqueName('faults') };
  const { bucket } = storesOf();
  const { hits, crashes, log } = await startWorkers(env, { total, seed, logFile: process.env.FLIGHTGRAPH_FAULT_LOG });
  const clients = DATASETS.map(() => newDataset(env));
  const steps = [];

  async function work(client, index) {
    const { step, totals } = newWorkload(client, DATASETS[index], bucket, seeded(100 * seed + index));
    while (hits.length < total) {
      const done = await step();
      steps.push(...done.map(([name]) => name));
      const { actual, expected } = await totals();
      const story = `${client.dataset} ${JSON.stringify(done.map(([name, { ok, months }]) => [name, ok, months]))}`;
      log(`STEP ${story} ${JSON.stringify({ actual, expected })}`);
      expect.soft({ ok: done.every(([, { ok }]) => ok), ...actual }, story).toEqual({ ok: true, ...expected });
    }
  }
  await Promise.all(clients.map(work));

  for (const client of clients) {
    expect.soft(await client.verify(), client.dataset).toMatchObject({ findings: [], checked: { running: [] } });
  }
  expect.soft(crashes).toEqual([]);
  const ofKind = (kind) => hits.filter((hit) => hit.kind === kind);
  console.table(
    Object.fromEntries(
      FAULT_KINDS.map((kind) => [
        kind,
        { all: ofKind(kind).length, ...countBy(ofKind(kind), ({ service }) => service) },
      ]),
    ),
  );
  console.log(`Seed ${seed}, ${Math.round((Date.now() - started) / 1000)} s. Steps:`, countBy(steps, String));
});
