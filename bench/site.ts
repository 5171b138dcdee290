import { randomBytes } from 'node:crypto';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { demoFile } from '../infra/local/demo-data.ts';
import { stopProcess } from '../infra/local/processes.ts';
import { readRecord } from '../infra/local/records.ts';
import { ensureEverything } from '../infra/local/services.ts';
import { logFileOf } from '../infra/local/start.ts';
import { COMMAND } from '../infra/package.ts';
import { readSettings, type Settings } from '../infra/settings.ts';
import type { Month } from '../model/calendar/month.ts';
import type { Connections } from '../model/connections.ts';
import { Bucket } from '../stores/bucket/bucket.ts';
import { hashFile } from '../stores/disk/hashing.ts';
import { at } from '../util/at.ts';
import { mapLimited } from '../util/map-limited.ts';
import { once } from '../util/once.ts';
import { type Figures, timed, watchMemory } from './measure.ts';
import { type MonthFile, writeMonthFiles } from './month-file.ts';
import { zipFile } from './zip-file.ts';

interface StageLine {
  message: string;
  activityType: string;
  dataset: string;
  durationMs: number;
}

/** A temporary home with its own services, and a folder for the benchmark's files. */
export class Site {
  readonly env: Record<string, string>;
  readonly settings: Settings;

  /** The dataset that has the twelve months of 2001, once a part of the benchmark has loaded them. */
  year: string | undefined;

  private constructor(
    readonly folder: string,
    private readonly main: string,
  ) {
    // An empty variable is not set, so the user's own services are never written to.
    const elsewhere = { TEMPORAL_ADDRESS: '', NEO4J_URI: '', FLIGHTGRAPH_BUCKET: '', FLIGHTGRAPH_LOG_LEVEL: '' };
    const { downloads } = readSettings();
    this.env = {
      ...elsewhere,
      FLIGHTGRAPH_HOME: join(folder, 'home'),
      FLIGHTGRAPH_DOWNLOADS: downloads,
      FLIGHTGRAPH_PORTS: 'free',
    };
    this.settings = readSettings(this.env);
  }

  /** `main` is the command's file, which may be that of another release. Only `command` and `putInRaw` then work. */
  static async create(main = COMMAND): Promise<Site> {
    return new Site(await mkdtemp(join(tmpdir(), 'flightgraph-bench-')), main);
  }

  /** Gives each file's number of flights. */
  async write(files: MonthFile[]): Promise<number[]> {
    return writeMonthFiles(await demoFile(this.settings.downloads, console.error), files, this.folder);
  }

  /** The demo's January as one of BTS's files, plain and as the zip that BTS delivers. */
  readonly january = once(async (): Promise<{ file: string; zip: string; flights: number }> => {
    const file = join(this.folder, 'month.csv');
    const [flights = 0] = await this.write([{ path: file, month: '2001-01' }]);
    return { file, zip: await zipFile(file), flights };
  });

  /** Puts a zip of each month into raw/, as another program would. Gives each month's number of flights. */
  async putInRaw(dataset: string, months: Month[], oneIn = 1): Promise<number[]> {
    await this.command('up');
    const lines = (await this.command('env')).stdout.matchAll(/^(\w+)=(.*)$/gm);
    const { s3 } = readSettings(Object.fromEntries([...lines].map(([, name = '', value]) => [name, value]))).configured;
    if (!s3) throw new Error('`flightgraph env` names no bucket.');
    const bucket = new Bucket(s3);
    return mapLimited(months, 2, async (month) => {
      const path = join(this.folder, `${month}.csv`);
      const [flights = 0] = await this.write([{ path, month, oneIn }]);
      const zip = await zipFile(path, { quickly: true });
      await bucket.upload(`${dataset}/raw/${month}.zip`, zip, (await hashFile(zip)).sha256);
      await Promise.all([rm(path), rm(zip)]);
      return flights;
    }).finally(() => bucket.close());
  }

  /** Times a backfill of all that `putInRaw` has put there, and ends the benchmark unless every flight is loaded. */
  async backfill(dataset: string, months: Month[], counts: number[], ...flags: string[]): Promise<number> {
    await this.emptyCache();
    const ends = [at(months, 0), at(months, months.length - 1)];
    const { seconds, stdout } = await this.command(
      'backfill',
      ...ends,
      ...flags,
      '--dataset',
      dataset,
      '--format',
      'json',
    );
    const loaded = (JSON.parse(stdout) as { state: string; flights: number }[]).filter(
      ({ state }) => state === 'loaded',
    );
    if (loaded.map(({ flights }) => flights).join() !== counts.join()) throw new Error(`Not all is loaded: ${stdout}`);
    return seconds;
  }

  /** The cache goes by content, so it would spare work on a month that has been loaded under another dataset's name. */
  emptyCache(): Promise<void> {
    return rm(join(this.settings.home, 'cache'), { recursive: true, force: true });
  }

  /** So that the next figure of memory is not that of earlier work. */
  async restartWorker(): Promise<void> {
    const worker = readRecord(this.settings.home, 'worker');
    if (worker) await stopProcess(worker, 40_000);
    await this.connections();
  }

  connections(): Promise<Connections> {
    return ensureEverything(this.settings, console.error);
  }

  /** A name that nothing has been loaded under, so that no work is skipped. */
  newDataset(): string {
    return `bench-${randomBytes(3).toString('hex')}`;
  }

  command(...args: string[]): ReturnType<typeof timed> {
    return timed(process.execPath, [this.main, ...args], this.env);
  }

  /** Times `ingest` as a whole process, with each stage's time from the worker's log and the worker's peak memory. */
  async ingest(dataset: string, flights: number, ...args: string[]): Promise<Figures> {
    await this.emptyCache();
    const peak = watchMemory(readRecord(this.settings.home, 'worker')?.pid ?? -1);
    const { seconds, stdout } = await this.command('ingest', ...args, '--dataset', dataset, '--format', 'json');
    const megabytes = peak();
    const [row] = JSON.parse(stdout) as { state: string; flights: number }[];
    if (row?.state !== 'loaded' || row.flights !== flights) throw new Error(`Expected ${flights} flights: ${stdout}`);
    const stages = Object.fromEntries(
      (await this.stagesOf(dataset)).map((line) => [line.activityType, line.durationMs / 1000]),
    );
    const { plan = 0, loadNodes = 0, loadEdges = 0, publish = 0 } = stages;
    return { '': seconds, ...stages, 'the load alone': plan + loadNodes + loadEdges + publish, 'worker MB': megabytes };
  }

  private async stagesOf(dataset: string): Promise<StageLine[]> {
    // The worker's logger flushes a moment after a stage has ended.
    await sleep(500);
    const lines = (await readFile(logFileOf(this.settings.home, 'worker'), 'utf8')).split('\n');
    return lines
      .filter((line) => line.startsWith('{'))
      .map((line) => JSON.parse(line) as StageLine)
      .filter((line) => line.message === 'Stage done' && line.dataset === dataset);
  }

  async close(): Promise<void> {
    await this.command('down');
    await rm(this.folder, { recursive: true, force: true });
  }
}
