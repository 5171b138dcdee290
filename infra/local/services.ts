import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Connections, ServiceName } from '../../model/connections.ts';
import { FlightgraphError } from '../../model/errors.ts';
import type { Settings } from '../settings.ts';
import { requireDiskSpace } from './disk.ts';
import { isFetched, type Say } from './downloads.ts';
import { withLock } from './lock.ts';
import { neo4j, neo4jConnection } from './neo4j.ts';
import { isRunning, stopProcess } from './processes.ts';
import type { Program } from './program.ts';
import { readRecord } from './records.ts';
import { s3Connection, seaweed } from './seaweed.ts';
import { secretsOf } from './secrets.ts';
import { start } from './start.ts';
import { temporal, temporalConnection } from './temporal.ts';
import { findTool } from './tools.ts';
import { WORKER, worker } from './worker.ts';

const SERVICES: Record<ServiceName, Program> = { temporal, neo4j, s3: seaweed };

/** Room for the empty stores and about two months of flights. */
const WORKING_MEGABYTES = 1000;

/** How to reach the named services. Those that are not configured are installed and started first, if need be. */
export async function ensureServices<Name extends ServiceName>(
  settings: Settings,
  names: readonly Name[],
  say: Say,
): Promise<Pick<Connections, Name>> {
  const { home, configured, taskQueue } = settings;
  await ensureRunning(
    settings,
    names.filter((name) => !configured[name]).map((name) => SERVICES[name]),
    say,
  );
  const ports = (name: ServiceName): Record<string, number> => readRecord(home, SERVICES[name].name)?.ports ?? {};
  const local = {
    temporal: () => temporalConnection(ports('temporal'), taskQueue),
    neo4j: () => neo4jConnection(ports('neo4j'), secretsOf(home)),
    s3: () => s3Connection(ports('s3'), secretsOf(home)),
  };
  return Object.fromEntries(names.map((name) => [name, configured[name] ?? local[name]()])) as Pick<Connections, Name>;
}

/** All three services and, with a local Temporal, the worker. */
export async function ensureEverything(settings: Settings, say: Say): Promise<Connections> {
  const connections = await ensureServices(settings, ['temporal', 'neo4j', 's3'], say);
  if (!settings.configured.temporal) await ensureRunning(settings, [worker(settings, connections)], say);
  return connections;
}

/** Starts the local worker again if it has died while its Temporal runs. After `down`, it does nothing. */
export async function reviveWorker(settings: Settings, connections: Connections, say: Say): Promise<void> {
  const runs = (name: string): boolean => {
    const record = readRecord(settings.home, name);
    return record !== null && isRunning(record);
  };
  const isOrphaned = (): boolean => runs(temporal.name) && !runs(WORKER.name);
  if (!isOrphaned()) return;
  await withHomeLock(
    settings.home,
    () => undefined,
    async () => {
      if (isOrphaned()) await start(worker(settings, connections), settings, new Set(), say);
    },
  );
}

/** Stops what this home started, and says what that was. The worker goes first, so that it can finish its batches. */
export async function stopEverything({ home }: Settings, say: Say): Promise<string[]> {
  if (!existsSync(home)) return [];
  const stopped: string[] = [];
  const stop = async ({ name, title, stopGraceMs }: typeof WORKER): Promise<void> => {
    const record = readRecord(home, name);
    if (!record || !isRunning(record)) return;
    say(`Stopping ${title}`);
    await stopProcess(record, stopGraceMs);
    stopped.push(title);
  };
  await withHomeLock(home, say, async () => {
    await stop(WORKER);
    await Promise.all(Object.values(SERVICES).map(stop));
  });
  return stopped;
}

function withHomeLock(home: string, say: Say, work: () => Promise<void>): Promise<void> {
  return withLock(
    join(home, 'services'),
    () => say('Waiting for another command that is starting or stopping the services'),
    work,
  );
}

async function ensureRunning(settings: Settings, programs: Program[], say: Say): Promise<void> {
  const { home, downloads } = settings;
  const needsStart = (program: Program): boolean => {
    const record = readRecord(home, program.name);
    return !(record?.ready && record.signature === program.signature && isRunning(record));
  };
  if (!programs.some(needsStart)) return;
  if (process.platform === 'win32') {
    throw new FlightgraphError(
      'The local services run on Linux and macOS. Use WSL, or point the settings at your own services.',
    );
  }
  await withHomeLock(home, say, async () => {
    const missing = programs.filter(needsStart);
    await requirePrerequisites(missing, downloads);
    if (missing.some(({ name }) => !existsSync(join(home, name)))) {
      await requireDiskSpace(home, WORKING_MEGABYTES, 'a first start of the local services');
    }
    const taken = new Set<number>();
    // Every start runs to its end, so that none goes on after the lock is released.
    const results = await Promise.allSettled(missing.map((program) => start(program, settings, taken, say)));
    for (const result of results) if (result.status === 'rejected') throw result.reason;
  });
}

/** Names everything that is missing at once, before the first slow download. */
async function requirePrerequisites(programs: Program[], downloads: string): Promise<void> {
  const tools = programs.flatMap(({ runtime, download }) => [
    ...(runtime ? [runtime] : []),
    ...(download && !isFetched(downloads, download) ? [download.tool] : []),
  ]);
  const results = await Promise.allSettled([...new Set(tools)].map(findTool));
  const lines = results.flatMap((result) => (result.status === 'rejected' ? [(result.reason as Error).message] : []));
  if (lines.length > 0) throw new FlightgraphError(lines.join('\n'));
}
