// DATASET/published/, as another tool reads it.
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { withDatabase } from '../../duckdb/database.ts';
import { markPublished } from '../../stores/bucket/datasets.ts';
import { publishMonth } from '../../stores/published-files.ts';
import { flightFile, textFile } from '../support/flight-files.ts';
import { newDataset, newFolder, storesOf } from '../support/live.ts';
import { mendAndVerify } from '../support/mend.ts';

const stores = storesOf();
const { bucket } = stores;
const month = '2024-01';
const ROUTES_ONLY = { routesOnly: true };
const keyOf = ({ dataset }, name = `${month}.parquet`) => `${dataset}/published/${name}`;

/** Each month's flights and sum of delays, from all the files together. */
async function published(client) {
  const folder = newFolder();
  for (const { key } of await bucket.list(keyOf(client, '')))
    await bucket.download(key, join(folder, key.split('/').at(-1)));
  const rows = await withDatabase(newFolder(), (database) =>
    database.all(`SELECT month, sum(flights)::INTEGER AS n, sum(arrivalDelay)::INTEGER AS delay
      FROM '${folder}/*.parquet' GROUP BY ALL ORDER BY month`),
  );
  return rows.map(Object.values);
}
const problems = async (client) => (await client.verify()).findings.map(({ check, problem }) => `${check}: ${problem}`);

it('has each loaded month once, through a correction, totals, damage and a removal', async () => {
  const client = newDataset();
  const corrected = flightFile({ seed: 2 });
  await client.ingest(flightFile().path, ROUTES_ONLY);
  await client.ingest(corrected.path, ROUTES_ONLY);
  await client.ingest(textFile('totals.csv', 'origin,dest,flights\nSFO,LAX,31\nLAX,SFO,30\n'), { month: '2024-02' });
  const both = [
    [month, 280, corrected.totals.arrivalDelay],
    ['2024-02', 61, null],
  ];
  expect(await published(client)).toEqual(both);
  expect(await client.sql('SELECT month, sum(flights) AS n FROM flights GROUP BY ALL ORDER BY month')).toEqual([
    { month, n: 280 },
    { month: '2024-02', n: 61 },
  ]);

  const saved = join(newFolder(), 'saved.parquet');
  await bucket.download(keyOf(client, '2024-02.parquet'), saved);
  await bucket.upload(keyOf(client), saved, '');
  await bucket.delete(keyOf(client, '2024-02.parquet'));
  expect(await problems(client)).toEqual([
    expect.stringMatching(/^published: .*2024-01.parquet does not have the rows/),
    expect.stringMatching(/^published: .*2024-02.parquet is missing/),
  ]);
  await mendAndVerify(client, (await client.verify()).findings, newFolder());
  expect(await published(client)).toEqual(both);

  await client.remove('2024-02');
  expect(await published(client)).toEqual(both.slice(0, 1));

  // A restored backup can bring back a removed month's file.
  await markPublished(bucket, client.dataset, '2024-02', []);
  await bucket.upload(keyOf(client, '2024-02.parquet'), saved, '');
  expect(await problems(client)).toEqual([expect.stringMatching(/^published: .*is still there/)]);
  await mendAndVerify(client, (await client.verify()).findings, newFolder());
  expect(await published(client)).toEqual(both.slice(0, 1));
});

it('is not set back by a worker that wakes late', async () => {
  const client = newDataset();
  const corrected = flightFile({ seed: 2 });
  await client.ingest(flightFile().path, ROUTES_ONLY);
  await bucket.putText(keyOf(client), 'damaged');
  const writes = [];
  const frozen = Object.create(bucket);
  frozen.putFile = async (...args) => {
    await client.ingest(corrected.path, ROUTES_ONLY);
    writes.push(await bucket.putFile(...args));
    return writes.at(-1);
  };
  await publishMonth({ ...stores, bucket: frozen }, { dataset: client.dataset, month });
  expect([writes, await published(client)]).toEqual([[false], [[month, 280, corrected.totals.arrivalDelay]]]);
});

it("neither overwrites nor drops another program's files", async () => {
  const client = newDataset();
  for (const name of [`${month}.parquet`, 'notes.txt']) await bucket.putText(keyOf(client, name), 'theirs');
  await client.ingest([flightFile().path, flightFile({ month: '2024-02' }).path], ROUTES_ONLY);
  expect(client.messages).toContainEqual(expect.stringMatching(/^Another program wrote .*2024-01.parquet/));
  expect(await problems(client)).toEqual([expect.stringMatching(/^published: Another program wrote/)]);
  await client.datasets.drop(client.dataset);
  const left = await bucket.list(`${client.dataset}/`);
  expect(left.map(({ key, size }) => [key, size])).toEqual([
    [keyOf(client), 6],
    [keyOf(client, 'notes.txt'), 6],
  ]);
});

const withGate = (name, gates) =>
  textFile(
    `${name}.csv`,
    ['date,origin,dest,WheelsOff,gate', ...gates.map((gate, at) => `${name}-0${at + 1},SFO,LAX,,${gate}`), ''].join(
      '\n',
    ),
  );

it('has the spare columns with one type in all months, and follows a correction to one', async () => {
  const client = newDataset();
  const january = async () => {
    const path = join(newFolder(), 'month.parquet');
    await bucket.download(keyOf(client), path);
    return withDatabase(newFolder(), (database) =>
      database.all(`SELECT typeof(WheelsOff) AS wheels, list(gate) AS gates FROM '${path}' GROUP BY ALL`),
    );
  };
  await client.ingest(withGate(month, ['1.50', '2']));
  expect(await january()).toEqual([{ wheels: 'INTEGER', gates: [1.5, 2] }]);
  await client.ingest(withGate('2024-02', ['B7', '3']));
  expect(await january()).toEqual([{ wheels: 'INTEGER', gates: ['1.50', '2'] }]);
  expect(await problems(client)).toEqual([]);
  await client.remove('2024-02');
  expect(await client.ingest(withGate(month, ['1.50', '4']))).toMatchObject({
    months: [{ state: 'loaded', note: null }],
  });
  expect(await january()).toEqual([{ wheels: 'INTEGER', gates: [1.5, 4] }]);
  expect(await problems(client)).toEqual([]);
  const keys = 'MATCH (:Airport {dataset: $dataset})-[f:FLIGHT]->() UNWIND keys(f) AS key RETURN DISTINCT key';
  expect(JSON.stringify(await client.cypher(keys))).not.toMatch(/gate/);
});

it('refuses a spare column that an earlier release passed over, unless its file is gone', async () => {
  const client = newDataset();
  await client.ingest([withGate(month, ['1', '2']), withGate('2024-02', ['4', '8'])], ROUTES_ONLY);
  const { dataset } = client;
  const { key } = (await bucket.list(`${dataset}/clean/${month}/`)).find(({ key }) => key.endsWith('.json'));
  const manifest = JSON.parse((await bucket.getText(key)).text, (name, value) =>
    name === 'spares' || name === 'withheld' ? undefined : value,
  );
  await bucket.putText(key, JSON.stringify(manifest));
  await stores.graph.commit('MATCH (l:Load {dataset: $dataset, month: $month}) REMOVE l.spares, l.hasAllSpares', {
    dataset,
    month,
  });

  const refusal = /loaded 2024-01 without gate. Run `flightgraph upgrade`/;
  await expect(client.sql('SELECT sum(GATE) FROM flights')).rejects.toThrow(refusal);
  await expect(client.sql('SELECT sum(gate) FROM flights', [], { period: month })).rejects.toThrow(refusal);
  await expect(client.query('summary', { where: 'gate > 1' })).rejects.toThrow(refusal);
  expect(await client.sql('SELECT count(*) AS gate FROM flights ORDER BY gate')).toEqual([{ gate: 4 }]);
  expect(await client.sql('SELECT sum(gate) AS n FROM flights', [], { period: '2024-02' })).toEqual([{ n: 12 }]);

  await bucket.delete(manifest.sources[0].key);
  expect(await client.sql("SELECT sum(gate) AS n FROM flights WHERE month > '2024-01'")).toEqual([{ n: 12 }]);
  expect(client.messages.at(-1)).toMatch(/2024-01 without gate, and those files are no longer in raw/);
});
