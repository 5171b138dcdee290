import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { Client, Connection } from '@temporalio/client';
import { demoFile } from '../infra/local/demo-data.ts';
import { stopProcess } from '../infra/local/processes.ts';
import { readRecord } from '../infra/local/records.ts';
import { COMMAND } from '../infra/package.ts';
import { variablesOf } from '../infra/settings.ts';
import { monthsBetween } from '../model/calendar/month.ts';
import { Bucket } from '../stores/bucket/bucket.ts';
import { hashFile } from '../stores/disk/hashing.ts';
import type { Results } from './measure.ts';
import { type MonthFile, writeMonthFiles } from './month-file.ts';
import type { Site } from './site.ts';

const YEAR = monthsBetween('2001-01', '2001-12');
const SERIES = monthsBetween('1987-10', '2026-11');

async function write(site: Site, files: MonthFile[]): Promise<number[]> {
  return writeMonthFiles(await demoFile(site.settings.downloads, console.error), files, site.folder);
}

async function megabytesIn(folder: string): Promise<number> {
  const sizes = (await readdir(folder, { recursive: true })).map(async (name) => (await stat(join(folder, name))).size);
  return (await Promise.all(sizes)).reduce((sum, size) => sum + size, 0) / 1e6;
}

async function expectFlights(site: Site, dataset: string, counts: number[]): Promise<void> {
  const { stdout } = await site.command('query', 'summary', '--dataset', dataset, '--format', 'json');
  const [summary] = JSON.parse(stdout) as { flights: number }[];
  const expected = counts.reduce((sum, count) => sum + count, 0);
  if (summary?.flights !== expected) throw new Error(`Expected ${expected} flights: ${stdout}`);
}

/** A month, and ten times its flights in one file, each on a fresh worker so that their memory can be compared. */
export async function tenTimes(site: Site, results: Results): Promise<void> {
  const path = join(site.folder, 'large.csv');
  const rounds = [
    ['Warm-up', 1],
    ['One month', 1],
    ['Ten times the flights', 10],
  ] as const;
  for (const [name, copies] of rounds) {
    const [flights = 0] = await write(site, [{ path, month: '2001-01', copies }]);
    const worker = readRecord(site.settings.home, 'worker');
    if (worker) await stopProcess(worker, 40_000);
    await site.connections();
    const figures = await site.ingest(site.newDataset(), flights, path);
    if (name !== 'Warm-up') results.add(name, { '': figures[''] ?? NaN, 'worker MB': figures['worker MB'] ?? NaN });
  }
  await rm(path);
  results.addRatio('time of ten times the flights', 'Ten times the flights', 'One month');
  results.addRatio('memory of ten times the flights', 'Ten times the flights: worker MB', 'One month: worker MB');
}

/** Twelve full months: backfilled one at a time by one worker, then two at a time by two, and analysed as a year. */
export async function twelveMonths(site: Site, results: Results): Promise<void> {
  const [first, second] = [site.newDataset(), site.newDataset()];
  const counts: number[] = [];
  for (const month of YEAR) {
    const path = join(site.folder, `${month}.csv`);
    counts.push(...(await write(site, [{ path, month }])));
    for (const dataset of [first, second]) await site.command('upload', path, '--dataset', dataset);
    await rm(path);
  }
  const connections = await site.connections();
  const store = join(site.settings.home, 'neo4j', 'data', 'databases');
  const before = await megabytesIn(store);
  const backfill = async (dataset: string, concurrency: string): Promise<number> => {
    const { seconds } = await site.command(
      'backfill',
      '2001',
      '2001',
      '--dataset',
      dataset,
      '--concurrency',
      concurrency,
    );
    await expectFlights(site, dataset, counts);
    return seconds;
  };
  results.add('Twelve months', { 'one worker': await backfill(first, '1') });
  const loads = await site.secondsOf(first, 'loadEdges');
  results.add('Twelve months', { "the second's flights": loads[1] ?? NaN, "the twelfth's flights": loads[11] ?? NaN });
  const perFlight = (index: number): number => (loads[index] ?? NaN) / (counts[index] ?? NaN);
  results.add('Ratio: the twelfth month to the second, per flight', { '': perFlight(11) / perFlight(1) });

  const env = {
    ...process.env,
    ...Object.fromEntries(variablesOf(connections)),
    FLIGHTGRAPH_HOME: join(site.folder, 'second'),
  };
  const worker = spawn(process.execPath, [COMMAND, 'worker'], { env, stdio: 'ignore' });
  try {
    results.add('Twelve months', { 'two workers': await backfill(second, '2') });
  } finally {
    worker.kill();
    await once(worker, 'close');
  }
  results.add('Twelve months', {
    'a yearly analysis': (await site.command('analyze', '--period', '2001', '--dataset', first)).seconds,
  });

  const bucket = new Bucket(connections.s3);
  for (const folder of ['clean', 'archive']) {
    const objects = (await bucket.list(`${second}/${folder}/`)).reduce((sum, { size }) => sum + size, 0);
    results.add('MB a month', { [`${folder}/`]: objects / 1e6 / YEAR.length });
  }
  bucket.close();
  // Only a stopped Neo4j has written all of its store.
  await site.command('down');
  results.add('MB a month', { Neo4j: ((await megabytesIn(store)) - before) / (2 * YEAR.length) });
}

/** Every month of the series, as small files that another program has put into raw/. */
export async function wholeSeries(site: Site, results: Results): Promise<void> {
  const [dataset, folder, { s3, temporal }] = [
    site.newDataset(),
    join(site.folder, 'series'),
    await site.connections(),
  ];
  await mkdir(folder);
  const files = SERIES.map((month) => ({ path: join(folder, `${month}.csv`), month, oneIn: 2500 }));
  const counts = await write(site, files);
  const bucket = new Bucket(s3);
  for (const { path, month } of files)
    await bucket.upload(`${dataset}/raw/${month}.csv`, path, (await hashFile(path)).sha256);
  const time = async (...args: string[]): ReturnType<Site['command']> =>
    site.command(...args, '--dataset', dataset, '--format', 'json');
  const rowsOf = async (name: string, expected: number, ...args: string[]): Promise<void> => {
    const { seconds, stdout } = await time(...args);
    const { length } = JSON.parse(stdout) as unknown[];
    if (length !== expected) throw new Error(`${args.join(' ')} gave ${length} rows, not ${expected}.`);
    results.add(`${SERIES.length} small months`, { [name]: seconds });
  };
  await rowsOf('backfill', SERIES.length, 'backfill', '1987-10', '2026-11');
  await expectFlights(site, dataset, counts);
  await rowsOf('status', SERIES.length, 'status');
  await rowsOf('archive list', SERIES.length, 'archive', 'list');
  await rowsOf('analysis of the whole period', 1, 'analyze');

  const connection = await Connection.connect({ address: temporal.address });
  const query = `WorkflowId STARTS_WITH 'backfill-${dataset}-'`;
  for await (const { historyLength } of new Client({ connection }).workflow.list({ query })) {
    const keys = (await bucket.list(`${dataset}/`)).length;
    results.add(`${SERIES.length} small months`, {
      "events in the backfill's history": historyLength,
      'keys in the bucket': keys,
    });
  }
  bucket.close();
  await connection.close();
}
