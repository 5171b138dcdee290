// What the last release's manual shows of outputs, the archive, Temporal and the API is still there.
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { btsServer } from '../../support/bts-server.ts';
import { cli, closing, launchCli, newDataset, newFolder, ownEnv, temporalOf } from '../../support/live.ts';
import { dayOf, MONTH_CSV, writeInto } from '../made-up-files.js';
import { openBucket } from '../store/bucket.js';
import * as manual from './manual.ts';
import { flagsOf, missing, words } from './notation.ts';

const [flights, trips] = [newDataset(), newDataset()];
const folder = newFolder();
const printed = new Map();

async function runOutputs() {
  const march = MONTH_CSV.flights({ month: '2024-03', count: 60, seed: 3 });
  const files = {
    'january.csv': MONTH_CSV.flights({ month: '2024-01', count: 60, seed: 1 }),
    'february.csv': MONTH_CSV.flights({ month: '2024-02', count: 120, seed: 2, rejects: 1 }),
    'short-january.csv': MONTH_CSV.flights({ month: '2024-01', count: 4, seed: 4 }),
    'day-1.csv': dayOf(march, '2024-03-01'),
    'day-3.csv': dayOf(march, '2024-03-03'),
  };
  for (const [name, text] of Object.entries(files)) writeInto(folder, name, text);
  const source = `source-of-${flights.dataset}`;
  await closing(openBucket(ownEnv)).put(`${source}/unreadable.csv`, 'fruit,price\napple,3\n');

  const env = { ...ownEnv, FLIGHTGRAPH_BTS_URL: (await btsServer({})).url };
  // This comes first, since code that ignored the setting would go on to the real BTS.
  expect(() => newDataset({ ...env, FLIGHTGRAPH_BTS_URL: 'nonsense' })).toThrow('FLIGHTGRAPH_BTS_URL');
  for (const [line] of manual.OUTPUTS) {
    const args = words(line.replace('BUCKET', `${env.FLIGHTGRAPH_BUCKET}/${source}`));
    if (args[0] !== 'dataset') args.push('--dataset', flights.dataset);
    if (args[0] !== 'rejects') args.push('--format', 'csv');
    printed.set(line, await cli(args, { env, cwd: folder }));
  }
}

beforeAll(async () => {
  const file = writeInto(folder, 'trips.csv', MONTH_CSV.trips({ month: '2024-02', count: 60, seed: 1 }));
  await Promise.all([runOutputs(), trips.ingest(file)]);
}, 480_000);

it.each(manual.OUTPUTS)('%s exits with %i and keeps its columns', (line, expected, columns) => {
  const { status, stdout, stderr } = printed.get(line);
  expect(status, stderr).toBe(expected);
  expect(missing(columns, stdout.split(/\r?\n/)[0].split(','))).toEqual([]);
});

it('archives each result under its name', async () => {
  const out = newFolder();
  for (const client of [flights, trips]) await client.archive.get('latest', { period: '2024-02', out });
  const files = Object.entries(manual.ANALYSES)
    .filter(([, { archived }]) => archived !== undefined)
    .flatMap(([name, { archived }]) => [name, ...words(archived).map((ending) => `${name}-${ending}`)])
    .map((name) => `${name}.csv ${name}.json`);
  expect(missing([...files, manual.OTHER_ARCHIVED_FILES].join(' '), readdirSync(out))).toEqual([]);
});

it('keeps the names of workflows, signals and search attributes', async () => {
  const { workflow } = await temporalOf();
  const runs = [];
  for await (const run of workflow.list()) if (run.workflowId.includes(flights.dataset)) runs.push(run);
  const beginnings = runs.map(({ type, workflowId }) => [type, workflowId.split(`-${flights.dataset}-`)[0]]);
  expect(Object.fromEntries(beginnings)).toMatchObject(manual.WORKFLOWS);

  const month = workflow.getHandle(`${manual.WORKFLOWS.loadMonth}-${flights.dataset}-2024-02`);
  const { definition } = await month.query('__temporal_workflow_metadata');
  const signals = definition.signalDefinitions.map(({ name }) => name);
  expect(missing(manual.MONTH_SIGNALS, signals)).toEqual([]);
  const { searchAttributes } = await month.describe();
  expect(missing(manual.MONTH_SEARCH_ATTRIBUTES, Object.keys(searchAttributes))).toEqual([]);
});

it('keeps the routes of the API, with their parameters and statuses', async () => {
  const server = launchCli(['serve', '--port', '0'], { env: ownEnv });
  onTestFinished(() => server.kill() && server.ended);
  const { origin, searchParams } = new URL((await once(server.stdout, 'data'))[0]);
  const headers = { authorization: `Bearer ${searchParams.get('token')}` };
  const { paths } = await (await fetch(`${origin}/api/openapi.json`, { headers })).json();
  expect(missing(manual.API_ROUTES, Object.keys(paths))).toEqual([]);

  const camelCase = ({ flag }) => flag.slice(2).replace(/-(\w)/g, (_, letter) => letter.toUpperCase());
  for (const [name, { usage = '', given = {} }] of Object.entries(manual.ANALYSES)) {
    const { parameters, responses } = paths[`/api/datasets/{dataset}/query/${name}`].get;
    const pinned = [...flagsOf(`${usage} ${manual.OF_EVERY_QUESTION}`).map(camelCase), ...Object.keys(given)];
    expect(
      parameters.map((parameter) => parameter.name),
      name,
    ).toEqual(expect.arrayContaining(pinned));
    expect(missing(manual.API_REFUSALS, Object.keys(responses)), name).toEqual([]);
  }
});
