import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { readSettings } from '../infra/settings.ts';
import type { Month } from '../model/calendar/month.ts';
import { Bucket } from '../stores/bucket/bucket.ts';
import { hashFile } from '../stores/disk/hashing.ts';
import { sumOf } from '../util/arithmetic.ts';
import { mapLimited } from '../util/async.ts';
import { at } from '../util/at.ts';
import type { Site } from './site.ts';
import { zipFile } from './zip-file.ts';

export interface Backfill {
  flights: number;
  /** Times it, and ends the benchmark unless every flight is loaded. */
  run(...flags: string[]): Promise<number>;
}

/** Fills a dataset's raw/ with months that keep one flight in `oneIn`. */
export async function prepareBackfill(site: Site, dataset: string, months: Month[], oneIn = 1): Promise<Backfill> {
  const counts = await putInRaw(site, dataset, months, oneIn);
  const command = ['backfill', at(months, 0), at(months, months.length - 1), '--dataset', dataset, '--format', 'json'];
  return {
    flights: sumOf(counts, (count) => count),
    async run(...flags) {
      await site.emptyCache();
      const { seconds, stdout } = await site.command(...command, ...flags);
      const rows = JSON.parse(stdout) as { state: string; flights: number }[];
      const loaded = rows.flatMap(({ state, flights }) => (state === 'loaded' ? [flights] : []));
      if (loaded.join() !== counts.join()) throw new Error(`Not all is loaded: ${stdout}`);
      return seconds;
    },
  };
}

/** Puts a zip of each month into raw/, as another program would. Gives each month's number of flights. */
async function putInRaw(site: Site, dataset: string, months: Month[], oneIn: number): Promise<number[]> {
  await site.command('up');
  const lines = (await site.command('env')).stdout.matchAll(/^(\w+)=(.*)$/gm);
  const { s3 } = readSettings(Object.fromEntries([...lines].map(([, name = '', value]) => [name, value]))).configured;
  if (!s3) throw new Error('`flightgraph env` names no bucket.');
  const bucket = new Bucket(s3);
  return mapLimited(months, 2, async (month) => {
    const path = join(site.folder, `${month}.csv`);
    const [flights = 0] = await site.write([{ path, month, oneIn }]);
    const zip = await zipFile(path, { quickly: true });
    await bucket.upload(`${dataset}/raw/${month}.zip`, zip, (await hashFile(zip)).sha256);
    await Promise.all([rm(path), rm(zip)]);
    return flights;
  }).finally(() => bucket.close());
}
