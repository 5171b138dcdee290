import { randomBytes } from 'node:crypto';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { demoFile } from '../infra/local/demo-data.ts';
import { stopProcess } from '../infra/local/processes.ts';
import { readRecord } from '../infra/local/records.ts';
import { ensureEverything } from '../infra/local/services.ts';
import { COMMAND } from '../infra/package.ts';
import { readSettings, type Settings } from '../infra/settings.ts';
import type { Connections } from '../model/connections.ts';
import { once } from '../util/async.ts';
import { timed } from './measure.ts';
import { type MonthFile, writeMonthFiles } from './month-file.ts';
import { zipFile } from './zip-file.ts';

const STEPS = {
  question: 'SELECT origin, count(*) AS n FROM flights GROUP BY ALL ORDER BY n DESC LIMIT 10',
  check: 'SELECT * FROM flights WHERE distance > 12000',
};

/** A temporary home with its own services, and a folder for the benchmark's files. */
export class Site {
  readonly env: Record<string, string>;
  readonly settings: Settings;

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
    // With other settings than the commands', the worker would be replaced in the middle of a measurement.
    this.settings = readSettings({ ...process.env, ...this.env });
  }

  /** `main` is the command's file, which may be that of another release. Only `command` and backfills then work. */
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

  /** Gives a dataset one question and one check, as a user's would have. Release 0.2.0 has neither. */
  async addSteps(dataset: string): Promise<void> {
    for (const [step, text] of this.main === COMMAND ? Object.entries(STEPS) : []) {
      const path = join(this.folder, `own-${step}.sql`);
      await writeFile(path, text);
      await this.command(step, 'add', path, '--dataset', dataset);
    }
  }

  command(...args: string[]): ReturnType<typeof timed> {
    return timed(process.execPath, [this.main, ...args], this.env);
  }

  async close(): Promise<void> {
    await this.command('down');
    await rm(this.folder, { recursive: true, force: true });
  }
}
