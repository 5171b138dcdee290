import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pRetry from 'p-retry';
import { FlightgraphError, messageOf } from '../../model/errors.ts';
import { allEnded } from '../../util/async.ts';
import type { Settings } from '../settings.ts';
import { fetched } from './downloads.ts';
import { findJava } from './java.ts';
import { choosePort, isFree } from './ports.ts';
import { isRunning, startDetached, stopProcess } from './processes.ts';
import type { Program, ProgramContext } from './program.ts';
import { type ProcessRecord, readRecord, stateOf, writeRecord } from './records.ts';
import { secretsOf } from './secrets.ts';
import type { Say, Terminal } from './terminal.ts';
import { claimFolder } from './builds.ts';

const START_TIMEOUT_MS = 300_000;

/** Another program took a port between the choice and the bind. */
class PortLostError extends FlightgraphError {}

export function logFileOf(home: string, name: string): string {
  return join(home, 'logs', `${name}.log`);
}

export function needsStart(home: string, { name, signature }: Program): boolean {
  return stateOf(home, name) !== 'ready' || readRecord(home, name)?.signature !== signature;
}

/** Starts a home's programs. The caller must hold the home's lock. */
export class Starter {
  private readonly takenPorts = new Set<number>();

  constructor(
    private readonly settings: Settings,
    private readonly say: Say,
    private readonly terminal: Terminal = {},
  ) {}

  /**
   * Starts the services side by side. The companions (the worker, the explorer, the supervisor) need the services'
   * ports, so they are made and started once those are known. It waits for every start, even after one has failed,
   * so that none goes on after the lock is released.
   */
  async startAll(services: Program[], companions: () => Program[]): Promise<void> {
    const startCompanions = async (): Promise<void> => {
      const missing = companions().filter((program) => needsStart(this.settings.home, program));
      await allEnded(missing.map((program) => this.start(program)));
    };
    const starts: Promise<void>[] = [];
    const farEnough = services.map(
      (service) =>
        new Promise<void>((resolve, reject) => {
          const start = this.start(service, service.workerWaits ? resolve : undefined);
          starts.push(start);
          start.then(resolve, reject);
        }),
    );
    await allEnded([...starts, Promise.all(farEnough).then(startCompanions)]);
    // A service that lost its port to another program has moved since.
    await startCompanions();
  }

  private async start(program: Program, onLaunch?: () => void): Promise<void> {
    const { settings, say, terminal } = this;
    const { home } = settings;
    const java = program.needsJava ? await findJava(settings, say, terminal) : '';
    const installed = program.download ? await fetched(settings.downloads, program.download, say, terminal) : '';
    const place = { folder: join(home, program.name), installed, java, secrets: secretsOf(home) };
    const run = (): Promise<void> =>
      pRetry((attempt) => this.run(program, place, attempt > 1, onLaunch), {
        retries: 2,
        minTimeout: 0,
        shouldRetry: ({ error }) => error instanceof PortLostError,
      });
    if (terminal.track) return terminal.track(program.title, 'start', run);
    say(`Starting ${program.title}`);
    await run();
  }

  /** Launches a program, or sees through a start that an interrupted command left, and waits until it is ready. */
  private async run(
    program: Program,
    place: Omit<ProgramContext, 'ports'>,
    needsNewPorts: boolean,
    onLaunch?: () => void,
  ): Promise<void> {
    const { home, freePorts } = this.settings;
    const logFile = logFileOf(home, program.name);
    let record = readRecord(home, program.name);
    if (record && record.signature !== program.signature) await stopProcess(record, program.stopGraceMs);

    if (!record || !isRunning(record)) {
      const ports: Record<string, number> = {};
      for (const [name, usual] of Object.entries(program.usualPorts)) {
        const preferred = needsNewPorts ? [] : [record?.ports[name], freePorts ? undefined : usual];
        ports[name] = await choosePort(preferred, this.takenPorts);
      }
      if (program.download?.from) claimFolder(place.folder, program.download);
      mkdirSync(place.folder, { recursive: true });
      beginLog(logFile);
      const identity = await startDetached(await program.launch({ ...place, ports }), place.folder, logFile);
      record = { ...identity, ports, ready: false, signature: program.signature };
      writeRecord(home, program.name, record);
    }
    onLaunch?.();
    const failure = await untilReady(program, { ...place, ports: record.ports }, record, logFile);
    if (failure === null) {
      writeRecord(home, program.name, { ...record, ready: true });
      return;
    }

    await stopProcess(record, 5000);
    const lostPort = (await Promise.all(Object.values(record.ports).map(isFree))).includes(false);
    const lastLines = readFileSync(logFile, 'utf8')
      .split('\n')
      .filter((line) => /^\S/.test(line))
      .slice(-4);
    throw new (lostPort ? PortLostError : FlightgraphError)(
      `Could not start ${program.title}: ${failure}. The end of ${logFile}:\n  ${lastLines.join('\n  ')}`,
      'set-up',
    );
  }
}

/** Each start has a log of its own. The one before is kept beside it. */
function beginLog(logFile: string): void {
  mkdirSync(join(logFile, '..'), { recursive: true });
  if (existsSync(logFile)) renameSync(logFile, `${logFile}.1`);
  writeFileSync(logFile, '', { mode: 0o600 });
}

/** Null once the program is ready, else why it is not. */
async function untilReady(
  program: Program,
  context: ProgramContext,
  record: ProcessRecord,
  logFile: string,
): Promise<string | null> {
  const deadline = Date.now() + START_TIMEOUT_MS;
  let lastError = '';
  while (Date.now() < deadline) {
    if (!isRunning(record)) return 'it ended at once';
    try {
      if (await program.isReady(context, readFileSync(logFile, 'utf8'))) return null;
    } catch (error) {
      lastError = ` (${messageOf(error)})`;
    }
    await sleep(100);
  }
  return `it was not ready after ${START_TIMEOUT_MS / 1000} seconds${lastError}`;
}
