import { expect, it } from 'vitest';
import { MONTH_CSV } from '../release/made-up-files.js';
import { flightFile, textFile } from '../support/flight-files.ts';
import { cli, cliRows, graphTotals, newDataset, ownEnv, storesOf, temporalOf, uniqueName } from '../support/live.ts';

const { bucket, graph } = storesOf();
const client = newDataset();
const { dataset } = client;
const neighbour = newDataset(undefined, `${dataset}-2024`);
const file = flightFile();
const listed = async () => (await cliRows(['dataset', 'list'])).filter((row) => row.dataset.startsWith(dataset));

/** It lists the datasets of the bucket, and one that only the graph has. */
async function fillAndList() {
  await Promise.all([
    client.ingest(file.path),
    neighbour.ingest(file.path),
    client.upload(flightFile({ month: '2024-03' }).path),
  ]);
  await bucket.putText(`${dataset}-photos/cat.txt`, 'not a dataset');
  await graph.commit('CREATE (:Dataset {name: $name, format: 1, loads: []})', { name: `${dataset}-old` });
  expect(await listed()).toEqual([
    { dataset, kind: 'flights', months: 2, first: '2024-01', last: '2024-03', flights: 560 },
    { dataset: neighbour.dataset, kind: 'flights', months: 1, first: '2024-01', last: '2024-01', flights: 280 },
    { dataset: `${dataset}-old`, kind: null, months: 0, first: null, last: null, flights: 0 },
  ]);
}

/** It deletes nothing without a terminal or --yes. */
async function dropUnconfirmed() {
  expect(await cli(['dataset', 'drop', dataset])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/\d+ objects of [\d,]+ bytes.*raw\/.*14 nodes and \d+ relationships.*add --yes/s),
  });
  expect(await graphTotals(client)).toEqual(file.totals);
}

/** It drops all of a dataset and nothing of its neighbour, and the name then takes another kind. */
async function dropBesideNeighbour() {
  const temporal = await temporalOf();
  // With no worker on their queue, these stay open. The id of each begins like that of a workflow of the other dataset.
  const env = { ...ownEnv, TEMPORAL_TASK_QUEUE: uniqueName('idle') };
  const open = async (name, from, to) => (await newDataset(env, name).backfill(from, to, { wait: false })).job;
  const ids = [await open(dataset, '2024-01', '2024-02'), await open(neighbour.dataset, '2024', '2024')];
  await Promise.all([client.schedule.install(), neighbour.schedule.install('ingest')]);
  await bucket.putText(`${dataset}/notes.txt`, "another program's");
  const others = await bucket.list(`${neighbour.dataset}/`);

  expect(await neighbour.datasets.drop(dataset)).toMatchObject({ dataset, nodes: 14, schedules: 2, workflows: 1 });
  expect((await bucket.list(`${dataset}/`)).map(({ key }) => key)).toEqual([`${dataset}/notes.txt`]);
  expect(await client.cypher('MATCH (n) WHERE $dataset IN [n.dataset, n.name] RETURN n')).toEqual([]);
  const states = await Promise.all(
    ids.map(async (id) => (await temporal.workflow.getHandle(id).describe()).status.name),
  );
  expect(states).toEqual(['TERMINATED', 'RUNNING']);
  expect([await client.schedule.list(), await neighbour.schedule.list()]).toMatchObject([[], [{ schedule: 'ingest' }]]);
  expect([await bucket.list(`${neighbour.dataset}/`), await graphTotals(neighbour)]).toEqual([others, file.totals]);
  await expect(client.datasets.drop(dataset)).rejects.toThrow('There is no dataset');

  const trips = textFile('trips.csv', MONTH_CSV.trips({ month: '2024-01', count: 60, seed: 1 }));
  expect((await client.ingest(trips)).ok).toBe(true);
}

/** It goes on after an interruption, whatever is left. */
async function dropWhatIsLeft() {
  await graph.commit('MATCH (n:Dataset {name: $dataset}) DELETE n', { dataset });
  await bucket.putText(`${dataset}/state/ledger.json`, 'damaged');
  expect(await cli(['dataset', 'drop', dataset, '--yes'])).toMatchObject({ status: 0 });
  expect(await client.cypher('MATCH (n {dataset: $dataset}) RETURN n')).toEqual([]);
  expect((await listed()).map((row) => row.dataset)).not.toContain(dataset);
}

it('lists datasets, and drops one only when told to, whole and alone', async () => {
  await fillAndList();
  await dropUnconfirmed();
  await dropBesideNeighbour();
  await dropWhatIsLeft();
});
