import { chmodSync, existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Connections, ServiceName } from '../../model/connections.ts';
import { FlightgraphError } from '../../model/errors.ts';
import type { Settings } from '../settings.ts';
import { flushFolder, requireDiskSpace } from './disk.ts';
import { type Download, isFetched, requireFetchable, toolsOf } from './downloads.ts';
import { explorer, EXPLORER } from './explorer.ts';
import { javaDownload, systemJava } from './java.ts';
import { withHomeLock } from './lock.ts';
import { neo4j, neo4jConnection } from './neo4j.ts';
import { isRunning, stopProcess } from './processes.ts';
import type { Program } from './program.ts';
import { readRecord } from './records.ts';
import { s3Connection, seaweed } from './seaweed.ts';
import { secretsOf } from './secrets.ts';
import { needsStart, Starter } from './start.ts';
import { supervisor, SUPERVISOR } from './supervisor.ts';
import { temporal, temporalConnection } from './temporal.ts';
import type { Say, Terminal } from './terminal.ts';
import { missingTools } from './tools.ts';
import { worker, WORKER } from './worker.ts';

const SERVICES: Record<ServiceName, (settings: Settings) => Program> = { temporal, neo4j: () => neo4j, s3: seaweed };
const ALL = ['temporal', 'neo4j', 's3'] as const;

/** Room for the empty stores and about two months of flights. */
const WORKING_MEGABYTES = 1000;

/** Those of the named services that are not someone's own. */
export function localServices(settings: Settings, names: readonly ServiceName[] = ALL): Program[] {
  return names.filter((name) => !settings.configured[name]).map((name) => SERVICES[name](settings));
}

/** The worker for the services as they run now. */
export function localWorker(settings: Settings): Program<never> {
  return worker(settings, connectionsOf(settings, ALL));
}

/** The explorer, if it was ever started in this home. The supervisor then keeps it running. */
export function keptExplorer(settings: Settings): Program[] {
  return readRecord(settings.home, EXPLORER.name) ? [explorer(settings, connectionsOf(settings, ALL))] : [];
}

/** Starts the explorer on services that are running. */
export function ensureExplorer(settings: Settings, say: Say, terminal?: Terminal): Promise<void> {
  return ensureRunning(settings, [], () => [explorer(settings, connectionsOf(settings, ALL))], say, terminal);
}

/** How to reach the named services. Those that are not configured are installed and started first, if need be. */
export async function ensureServices<Name extends ServiceName>(
  settings: Settings,
  names: readonly Name[],
  say: Say,
  terminal?: Terminal,
): Promise<Pick<Connections, Name>> {
  await ensureRunning(settings, localServices(settings, names), () => [], say, terminal);
  return connectionsOf(settings, names);
}

/** All three services, the worker if Temporal is local, and the supervisor if anything is. */
export async function ensureEverything(settings: Settings, say: Say, terminal?: Terminal): Promise<Connections> {
  const services = localServices(settings);
  const companions = (): Program[] => {
    const ours = localWorker(settings);
    return [...(settings.configured.temporal ? [] : [ours]), supervisor(settings, ours)];
  };
  if (services.length > 0) await ensureRunning(settings, services, companions, say, terminal);
  return connectionsOf(settings, ALL);
}

/** Whether `ensureEverything` would have to ask for something to be installed. */
export async function lacksTools(settings: Settings): Promise<boolean> {
  const wanted = await toFetch(localServices(settings), settings);
  return (await missingTools(toolsOf(wanted))).length > 0;
}

/** Stops what this home started, and says what that was. The worker goes before the services that it writes to. */
export async function stopEverything(settings: Settings, say: Say): Promise<string[]> {
  const { home } = settings;
  if (!existsSync(home)) return [];
  const stopped: string[] = [];
  const stop = async ({ name, title, stopGraceMs }: typeof WORKER): Promise<void> => {
    const record = readRecord(home, name);
    if (!record || !isRunning(record)) return;
    if (name !== SUPERVISOR.name) say(`Stopping ${title}`);
    // What a killed process has written is with the system, but perhaps not yet on the disk.
    if ((await stopProcess(record, stopGraceMs)) === 'killed') await flushFolder(join(home, name));
    stopped.push(title);
  };
  // The supervisor is stopped before the lock is taken, because it may hold the lock to restart a service.
  await stop(SUPERVISOR);
  await withHomeLock(home, say, async () => {
    await stop(SUPERVISOR);
    await Promise.all([EXPLORER, WORKER].map(stop));
    await Promise.all(Object.values(SERVICES).map((service) => stop(service(settings))));
  });
  return stopped;
}

function connectionsOf<Name extends ServiceName>(settings: Settings, names: readonly Name[]): Pick<Connections, Name> {
  const { home, configured, taskQueue } = settings;
  const ports = (name: ServiceName): Record<string, number> => readRecord(home, name)?.ports ?? {};
  const local = {
    temporal: () => temporalConnection(ports('temporal'), taskQueue),
    neo4j: () => neo4jConnection(ports('neo4j'), secretsOf(home)),
    s3: () => s3Connection(ports('s3'), secretsOf(home)),
  };
  return Object.fromEntries(names.map((name) => [name, configured[name] ?? local[name]()])) as Pick<Connections, Name>;
}

async function ensureRunning(
  settings: Settings,
  services: Program[],
  companions: () => Program[],
  say: Say,
  terminal?: Terminal,
): Promise<void> {
  const { home } = settings;
  if (services.length > 0) makePrivate(home);
  const missing = (programs: Program[]): Program[] => programs.filter((program) => needsStart(home, program));
  if (missing(services).length === 0 && missing(companions()).length === 0) return;
  if (process.platform === 'win32') {
    throw new FlightgraphError(
      'The local services run on Linux and macOS. Use WSL, or point the settings at your own services.',
      'set-up',
    );
  }
  await requireFetchable(await toFetch(missing(services), settings), say, terminal);
  await withHomeLock(home, say, async () => {
    if (missing(services).some(({ name }) => !existsSync(join(home, name)))) {
      await requireDiskSpace(home, WORKING_MEGABYTES, 'a first start of the local services');
    }
    await new Starter(settings, say, terminal).startAll(missing(services), companions);
  });
}

/** The services keep their data in the home, in files that they would let anyone read. */
function makePrivate(home: string): void {
  const { mode = 0, uid } = statSync(home, { throwIfNoEntry: false }) ?? {};
  if ((mode & 0o077) === 0 || process.platform === 'win32') return;
  const isShared = (mode & 0o1000) !== 0;
  if (isShared || ![0, uid].includes(process.getuid?.())) {
    throw new FlightgraphError(
      `The home ${home} is open to other users, and is not yours alone to close. Name a folder of your own in FLIGHTGRAPH_HOME.`,
      'set-up',
    );
  }
  chmodSync(home, 0o700);
}

async function toFetch(programs: Program[], settings: Settings): Promise<Download[]> {
  const java = programs.some(({ needsJava }) => needsJava) && !(await systemJava()) ? [javaDownload(settings)] : [];
  const all = [...java, ...programs.flatMap(({ download }) => download ?? [])];
  return all.filter((download) => !isFetched(settings.downloads, download));
}
