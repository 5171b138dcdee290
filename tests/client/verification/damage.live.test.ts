// Each kind of damage is found, and the command that `verify` gives mends it.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { keys } from '../../../stores/bucket/keys.ts';
import { MONTH_CSV } from '../../release/made-up-files.js';
import { flightFile, textFile, together } from '../../support/flight-files.ts';
import { graphTotals, newDataset, newFolder, storesOf } from '../../support/live.ts';
import { mendAndVerify } from '../../support/mend.ts';

const { bucket, graph } = storesOf();
const [JANUARY, FEBRUARY] = ['2024-01', '2024-02'];

const keyOf = async ({ dataset }, pattern) =>
  (await bucket.list(`${dataset}/`)).findLast(({ key }) => pattern.test(key)).key;

/** Changes or deletes an object. It keeps its noted hash, as it would if the store had damaged it. Gives a way back. */
async function damage(key, change) {
  const saved = join(newFolder(), 'saved');
  const { sha256 } = await bucket.download(key, saved);
  const put = (path) => bucket.delete(key).then(() => path && bucket.upload(key, path, sha256));
  await put(change && textFile('changed', change(readFileSync(saved))));
  return () => put(saved);
}
const flipByte = (bytes) => bytes.fill(bytes[100] ^ 1, 100, 101);
const edit = (change) => (bytes) => JSON.stringify(change(JSON.parse(bytes)));

const onEdge = ({ dataset }, type, change, month = JANUARY) =>
  graph.commit(
    `MATCH (l:Load {dataset: $dataset, month: $month}) MATCH (a {dataset: $dataset})-[e:${type}]->(b) WHERE e.load = l.id
     WITH a, e, b ORDER BY a.code, elementId(e) LIMIT 1 ${change}`,
    { dataset, month },
  );
const found = async (client, options) =>
  (await client.verify(options)).findings.map(({ month, check, problem }) => `${month} ${check}: ${problem}`);

const name = "-it's $(here).csv";
const [january, february] = [
  flightFile({ name, extraLines: ['2024-01-05,AA,1,N1,,ORD,900,1,1,1'] }),
  flightFile({ month: FEBRUARY }),
];

async function fill(client) {
  await client.ingest(january.path);
  await bucket.putText(`${client.dataset}/raw/drop/february.csv`, february.text);
  await client.backfill(FEBRUARY, FEBRUARY);
}

describe('a dataset of flights', () => {
  const client = newDataset();
  beforeAll(() => fill(client));

  it.each([
    ['a changed raw file', /raw\/sha256/, flipByte, /raw: .*here\)\.csv has changed/],
    ['a missing raw file', /raw\/sha256/, null, /raw: .*is missing/],
    ['a changed Parquet file', /2024-01\/.*parquet/, flipByte, /clean: .*parquet has changed/],
    ['a missing Parquet file', /2024-01\/.*parquet/, null, /clean: .*parquet is missing/],
    ['changed rejects', /rejects/, (bytes) => `${bytes} `, /clean: .*rejects.*has changed/],
    ['a missing manifest', /clean\/2024-01\/.*json/, null, /clean: .*json is missing/],
    ['a manifest cut short', /clean\/2024-01\/.*json/, (bytes) => bytes.subarray(0, 50), /clean: .*is damaged/],
    [
      'a changed count',
      /clean\/2024-01\/.*json/,
      edit((all) => ({ ...all, read: all.report.read++ })),
      /differ in report/,
    ],
    [
      'a changed quality',
      /clean\/2024-01\/.*json/,
      edit((all) => ({ ...all, was: all.quality[0].bad++ })),
      /differ in quality/,
    ],
    [
      'a changed ledger',
      /ledger/,
      edit((all) => ({ ...all, was: all.months[JANUARY].accepted.flights++ })),
      /ledger differ in flights/,
    ],
    ['a changed result', /archive\/2024-01.*summary.csv/, (bytes) => `${bytes} `, /archive: .*summary.csv has changed/],
    ['a missing report', /archive\/2024-01.*report.html/, null, /archive: .*report.html is missing/],
  ])('has one finding for %s', async (_, pattern, change, problem) => {
    const undo = await damage(await keyOf(client, pattern), change);
    const findings = await found(client, { period: JANUARY }).finally(undo);
    expect(findings).toEqual([expect.stringMatching(problem)]);
  });

  it.each([
    ['FLIGHT', 'e.arrivalDelay = e.arrivalDelay + 1', 'e.arrivalDelay = e.arrivalDelay - 1'],
    ['FLIGHT', 'e.tail = reverse(e.tail)', 'e.tail = reverse(e.tail)'],
    ['ROUTE', 'e.onTime = e.onTime + 1', 'e.onTime = e.onTime - 1'],
  ])('has one finding for a %s with %s', async (type, change, undo) => {
    await onEdge(client, type, `SET ${change}`);
    const findings = await found(client, { period: JANUARY }).finally(() => onEdge(client, type, `SET ${undo}`));
    expect(findings).toEqual([expect.stringMatching(`graph: Neo4j's ${type.toLowerCase()}s have other values.* ATL`)]);
  });
});

it('gives the commands that mend one damage after another', async () => {
  const client = newDataset();
  const mend = async () => mendAndVerify(client, (await client.verify()).findings, dirname(january.path));
  await fill(client);

  // It finds a single deleted flight, and mends it together with all damage to the files.
  await onEdge(client, 'FLIGHT', 'DELETE e');
  expect(await client.verify()).toMatchObject({
    ok: false,
    findings: [
      {
        month: JANUARY,
        check: 'graph',
        problem: 'Neo4j has 279 flights and should have 280. The difference is in those that leave ATL.',
        command: `flightgraph backfill 2024-01 2024-01 --only all --dataset ${client.dataset}`,
      },
    ],
  });
  await onEdge(client, 'ROUTE', 'DELETE e');
  await damage(await keyOf(client, /raw\/sha256/), flipByte);
  await damage(await keyOf(client, /2024-01\/.*parquet/), flipByte);
  await damage(await keyOf(client, /rejects/), null);
  await damage(await keyOf(client, /archive\/2024-01.*summary.csv/), flipByte);
  await damage(await keyOf(client, /archive\/2024-02.*manifest.json/), null);
  await damage(await keyOf(client, /clean\/2024-02\/.*json/), () => 'no JSON');
  await mend();
  expect(await graphTotals(client)).toEqual(together(january, february));
  expect(await client.archive.get('all', { out: newFolder() })).not.toEqual([]);

  // It finds and mends a lost Load with its edges, and a load that was left over.
  await graph.commit(
    `MATCH (lost:Load {dataset: $dataset, month: '2024-02'}), (kept:Load {dataset: $dataset, month: '2024-01'})
       DELETE lost CREATE (copy:Load) SET copy = kept {.*, id: randomUUID(), state: 'replaced'}`,
    { dataset: client.dataset },
  );
  await onEdge(client, 'FLIGHT', 'CREATE (a)-[:FLIGHT]->(b)');
  expect(await found(client)).toEqual([
    expect.stringMatching(/^null graph: Neo4j has \d+ relationships of this dataset that no load/),
    'null graph: The Dataset node in Neo4j does not list the published loads.',
    '2024-01 graph: A workflow ended early and left 1 load in Neo4j.',
    '2024-02 graph: The ledger has this month and Neo4j does not.',
  ]);
  await mend();
  expect(await graphTotals(client)).toEqual(together(january, february));

  // It finds and mends a month that the ledger lacks, and a file that cannot be read.
  await damage(
    keys.ledger(client.dataset),
    edit((all) => ({ ...all, months: { [JANUARY]: all.months[JANUARY] } })),
  );
  await client.ingest(textFile('shopping.csv', 'fruit,price\napple,3\n'));
  expect(await found(client)).toEqual([
    expect.stringMatching(/^2024-02 graph: Neo4j has this month and the ledger does not/),
    expect.stringMatching(/^null ledger: A delivery failed. shopping.csv/),
  ]);
  await mend();
});

it('compares trips, and the routes of a month that has no single trips', async () => {
  const client = newDataset();
  const file = (month) => textFile('trips.csv', MONTH_CSV.trips({ month, count: 60, seed: 1 }));
  await Promise.all([client.ingest(file(JANUARY)), client.ingest(file(FEBRUARY), { routesOnly: true })]);
  expect(await client.verify()).toMatchObject({ findings: [], checked: { months: [JANUARY, FEBRUARY], edges: 57 } });
  await onEdge(client, 'TRIP', "SET e.start = e.start + duration('PT1S')");
  await onEdge(client, 'ROUTE', 'DELETE e', FEBRUARY);
  expect(await found(client)).toEqual([
    expect.stringMatching(/^2024-01 graph: Neo4j's trips have other values/),
    expect.stringMatching(/^2024-02 graph: Neo4j has \d+ routes and should have/),
  ]);
});
