import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { Bucket } from '../stores/bucket/bucket.ts';
import { sumOf } from '../util/arithmetic.ts';
import { at } from '../util/at.ts';
import { prepareFloor } from './contenders/floor.ts';
import { prepareBackfill, timeIngest } from './loads.ts';
import type { Contest, Results } from './measure.ts';
import { YEAR } from './month-file.ts';
import type { Site } from './site.ts';
import { writeTripFile } from './trip-file.ts';
import { zipFile } from './zip-file.ts';
import { READ_ONLY } from '../stores/write-guard.ts';

const TRIPS = 4_500_000;

async function megabytesIn(folder: string): Promise<number> {
  const sizes = (await readdir(folder, { recursive: true })).map(async (name) => (await stat(join(folder, name))).size);
  return sumOf(await Promise.all(sizes), (size) => size) / 1e6;
}

/** Each is given to a fresh worker, so that their memory can be compared. */
async function onFreshWorker(
  site: Site,
  results: Results,
  name: string,
  zip: string,
  edges: number,
  ...flags: string[]
): Promise<string> {
  const dataset = site.newDataset();
  await site.restartWorker();
  const figures = await timeIngest(site, dataset, edges, zip, ...flags);
  results.add(name, { ...figures, 'microseconds each': (1e6 * (figures[''] ?? NaN)) / edges });
  return dataset;
}

/** A month, ten times its flights in one file, and a month of a large city's bikes. */
export async function largeFiles(site: Site, results: Results): Promise<void> {
  const january = await site.january();
  await timeIngest(site, site.newDataset(), january.flights, january.zip);
  await onFreshWorker(site, results, 'One month', january.zip, january.flights);

  const path = join(site.folder, 'large.csv');
  const zipped = (): Promise<string> => zipFile(path, { quickly: true }).finally(() => rm(path));
  await writeTripFile(path, TRIPS, site.folder);
  const city = await onFreshWorker(site, results, 'A city', await zipped(), TRIPS, '--kind', 'trips');
  const { seconds, stdout } = await site.command('query', 'summary', '--dataset', city, '--format', 'json');
  results.add('A city', { 'query summary': seconds, routes: at(JSON.parse(stdout) as { routes: number }[], 0).routes });

  const [flights = 0] = await site.write([{ path, month: '2001-01', copies: 10 }]);
  const tenfold = await zipped();
  await onFreshWorker(site, results, 'Ten times the flights', tenfold, flights);
  results.add('Ten times the flights', {
    'the reader alone': (await site.command('ingest', tenfold, '--dry-run')).seconds,
  });
  results.addRatio(
    'transform, to the reader alone',
    'Ten times the flights: transform',
    'Ten times the flights: the reader alone',
  );
  results.addRatio('time of a trip, to that of a flight', 'A city: microseconds each', 'One month: microseconds each');
  results.addRatio('time of ten times the flights', 'Ten times the flights', 'One month');
  results.addRatio('memory of ten times the flights', 'Ten times the flights: worker MB', 'One month: worker MB');
}

async function secondsSinceFirstMonth(site: Site, dataset: string): Promise<number> {
  const [now, statement] = [
    Date.now(),
    'MATCH (l:Load {dataset: $dataset}) RETURN min(datetime(l.publishedAt).epochMillis) AS time',
  ];
  const { stdout } = await site.command('cypher', statement, '--dataset', dataset, '--format', 'json');
  return (now - at(JSON.parse(stdout) as { time: number }[], 0).time) / 1000;
}

/** Twelve full months: backfilled beside the offline importer, and analysed as a year. */
export async function twelveMonths(site: Site, results: Results, { repeats }: Contest): Promise<void> {
  const [dataset, ofRoutes] = [site.newDataset(), site.newDataset()];
  const backfill = await prepareBackfill(site, [dataset, ofRoutes], YEAR);
  const store = join(site.settings.home, 'neo4j', 'data', 'databases');
  // Only a stopped Neo4j has written all of its store.
  const storeMegabytes = (): Promise<number> => site.command('down').then(() => megabytesIn(store));
  const before = await storeMegabytes();
  await site.connections();
  const timeBackfill = async (name: string, own: string, ...flags: string[]): Promise<void> => {
    const seconds = await backfill.run(own, ...flags);
    const first = await secondsSinceFirstMonth(site, own);
    results.add('Twelve months', {
      [`${name}, for each`]: seconds / YEAR.length,
      [`${name}, to its first month`]: seconds - first,
    });
    const [toFirst, each] = [`Twelve months: ${name}, to its first month`, `Twelve months: ${name}, for each`];
    results.addRatio(`${name}: the wait for its first month, to a month's time`, toFirst, each);
  };
  await timeBackfill('backfill', dataset);
  const stored = (await storeMegabytes()) - before;
  await site.connections();
  await timeBackfill('routes-only', ofRoutes, '--routes-only');

  const floor = await prepareFloor(site, dataset);
  const analyze = async (period: string): Promise<number> =>
    (await site.command('analyze', '--period', period, '--dataset', dataset)).seconds;
  for (let repeat = 0; repeat < repeats; repeat++) {
    results.add('Twelve months: the floor', await floor());
    results.add('analyze', { 'a month': await analyze('2001-06'), 'the year': await analyze('2001') });
  }
  await site.emptyCache();
  results.add('analyze', { 'the year, from an empty cache': await analyze('2001') });
  results.addRatio(
    'a month of the backfill, to the floor',
    'Twelve months: backfill, for each',
    'Twelve months: the floor',
  );
  results.addRatio(
    'a routes-only month, to the floor',
    'Twelve months: routes-only, for each',
    'Twelve months: the floor',
  );
  results.addRatio('analysis of the year, to that of a month', 'analyze: the year', 'analyze: a month');

  const bucket = new Bucket((await site.connections()).s3, READ_ONLY);
  const megabytes = { 'cache/': await megabytesIn(join(site.settings.home, 'cache')) };
  for (const folder of ['clean/', 'published/', 'archive/2001-01/']) {
    const bytes = sumOf(await bucket.list(`${dataset}/${folder}`), ({ size }) => size);
    results.add('MB', { [folder]: bytes / 1e6 });
  }
  bucket.close();
  results.add('MB', { ...megabytes, Neo4j: stored });
}
