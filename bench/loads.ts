import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { readRecord } from '../infra/local/records.ts';
import { logFileOf } from '../infra/local/start.ts';
import { readSettings } from '../infra/settings.ts';
import type { Month } from '../model/calendar/month.ts';
import { Bucket } from '../stores/bucket/bucket.ts';
import { hashFile } from '../stores/disk/hashing.ts';
import { sumOf } from '../util/arithmetic.ts';
import { mapLimited } from '../util/async.ts';
import { at } from '../util/at.ts';
import { type Figures, watchMemory } from './measure.ts';
import type { Site } from './site.ts';
import { zipFile } from './zip-file.ts';
import { UNCONTESTED } from '../stores/write-guard.ts';

interface StageLine {
  message: string;
  activityType: string;
  dataset: string;
  durationMs: number;
}

/** Times `ingest` as a whole process, with each stage's time from the worker's log and the worker's peak memory. */
export async function timeIngest(site: Site, dataset: string, flights: number, ...args: string[]): Promise<Figures> {
  // Those steps are written for flights.
  if (!args.includes('--kind')) await site.addSteps(dataset);
  await site.emptyCache();
  const peak = watchMemory(readRecord(site.settings.home, 'worker')?.pid ?? -1);
  const { seconds, stdout } = await site.command('ingest', ...args, '--dataset', dataset, '--format', 'json');
  const megabytes = peak();
  const [row] = JSON.parse(stdout) as { state: string; flights: number }[];
  if (row?.state !== 'loaded' || row.flights !== flights) throw new Error(`Expected ${flights} flights: ${stdout}`);
  const stages = Object.fromEntries(
    (await stagesOf(site, dataset)).map((line) => [line.activityType, line.durationMs / 1000]),
  );
  const { plan = 0, loadNodes = 0, loadEdges = 0, publish = 0, connectPlaces = 0 } = stages;
  return {
    '': seconds,
    ...stages,
    'the load alone': plan + loadNodes + loadEdges + publish + connectPlaces,
    'worker MB': megabytes,
  };
}

async function stagesOf(site: Site, dataset: string): Promise<StageLine[]> {
  // The worker's logger flushes a moment after a stage has ended.
  await sleep(500);
  const lines = (await readFile(logFileOf(site.settings.home, 'worker'), 'utf8')).split('\n');
  return lines
    .filter((line) => line.startsWith('{'))
    .map((line) => JSON.parse(line) as StageLine)
    .filter((line) => line.message === 'Stage done' && line.dataset === dataset);
}

interface Backfill {
  flights: number;
  /** Times it, and ends the benchmark unless every flight is loaded. */
  run(dataset: string, ...flags: string[]): Promise<number>;
}

/** Fills the datasets' raw/ with months that keep one flight in `oneIn`. */
export async function prepareBackfill(site: Site, datasets: string[], months: Month[], oneIn = 1): Promise<Backfill> {
  const counts = await putInRaw(site, datasets, months, oneIn);
  const command = ['backfill', at(months, 0), at(months, months.length - 1), '--format', 'json'];
  return {
    flights: sumOf(counts, (count) => count),
    async run(dataset, ...flags) {
      await site.addSteps(dataset);
      await site.emptyCache();
      const { seconds, stdout } = await site.command(...command, '--dataset', dataset, ...flags);
      const rows = JSON.parse(stdout) as { state: string; flights: number }[];
      const loaded = rows.flatMap(({ state, flights }) => (state === 'loaded' ? [flights] : []));
      if (loaded.join() !== counts.join()) throw new Error(`Not all is loaded: ${stdout}`);
      return seconds;
    },
  };
}

/** Puts a zip of each month into raw/, as another program would. Gives each month's number of flights. */
async function putInRaw(site: Site, datasets: string[], months: Month[], oneIn: number): Promise<number[]> {
  await site.command('up');
  const lines = (await site.command('env')).stdout.matchAll(/^(\w+)=(.*)$/gm);
  const { s3 } = readSettings(Object.fromEntries([...lines].map(([, name = '', value]) => [name, value]))).configured;
  if (!s3) throw new Error('`flightgraph env` names no bucket.');
  const bucket = new Bucket(s3, UNCONTESTED);
  return mapLimited(months, 2, async (month) => {
    const path = join(site.folder, `${month}.csv`);
    const [flights = 0] = await site.write([{ path, month, oneIn }]);
    const zip = await zipFile(path, { quickly: true });
    const { sha256 } = await hashFile(zip);
    for (const dataset of datasets) await bucket.upload(`${dataset}/raw/${month}.zip`, zip, sha256);
    await Promise.all([rm(path), rm(zip)]);
    return flights;
  }).finally(() => bucket.close());
}
