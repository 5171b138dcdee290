import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Flightgraph, FlightgraphError } from '../../client/index.ts';
import { checkMethodOptions } from '../../client/method-options.ts';
import { COMMAND } from '../../infra/package.ts';
import { file, lines, newFolder } from '../formats/reading.ts';

const home = newFolder();
const client = new Flightgraph({ env: { FLIGHTGRAPH_HOME: home } });
const { path } = file(lines('date,origin,dest', '2024-01-05,ORD,LAX'));

it.each([
  ...['ingest', 'upload', 'download', 'backfill', 'status', 'pieces', 'retry', 'remove', 'reference', 'rejects'],
  ...[
    'sql',
    'cypher',
    'analyze',
    'report',
    'export',
    'verify',
    'upgrade',
    'archive list',
    'archive get',
    'archive remove',
  ],
  ...['dataset list', 'dataset drop', 'schedule install', 'schedule trigger'],
])('takes every flag of %s as an option', (command) => {
  const help = execFileSync(process.execPath, [COMMAND, ...command.split(' '), '--help'], { encoding: 'utf8' });
  const names = help
    .match(/(?<=^ {2}--(no-)?)(?!no-)[a-z-]+/gm)
    .map((flag) => flag.replace(/-(.)/g, (_, letter) => letter.toUpperCase()));
  const options = Object.fromEntries(names.map((name) => [name, name === 'out' ? 'x.csv' : undefined]));
  const method = command.replace(' ', '.').replace('dataset.', 'datasets.');
  expect(() => checkMethodOptions(method, options)).not.toThrow();
  expect(() => checkMethodOptions(method, { ...options, nonsense: 1 })).toThrow('has no option nonsense');
});

it.each([
  [() => client.ingest(path, { dryrun: true }), 'Did you mean dryRun?'],
  [() => client.ingest(path, { force: 'false' }), '--force must be of the type boolean'],
  [() => client.ingest(path, { maxRejects: true }), '--max-rejects must be a percentage'],
  [() => client.upload(path, { dryRun: true }), 'upload has no option dryRun'],
  [() => client.remove('2024-01', { dryRun: true }), 'remove has no option dryRun'],
  [() => client.schedule.install('ingest', { month: '2024-01' }), 'has no option month'],
  [() => client.query('routes', { carrier: 5 }), '--carrier must be of the type string'],
  [() => client.query('pagerank', { tolerence: 0.1 }), 'Did you mean --tolerance?'],
  [async () => new Flightgraph({ datset: 'demo' }), 'Did you mean dataset?'],
])('throws before anything is done: %#', async (call, message) => {
  const error = await call().catch((thrown) => thrown);
  expect([error instanceof FlightgraphError, error.message]).toEqual([true, expect.stringContaining(message)]);
  expect(readdirSync(home)).toEqual([]);
});

it('only reads in a dry run', async () => {
  expect(await client.ingest(path, { dryRun: true, force: true })).toMatchObject({
    ok: true,
    months: [{ month: '2024-01', flights: 1 }],
  });
  expect(readdirSync(home)).toEqual([]);
});
