// The supervisor's process. It starts a service or the worker again when that has died, so schedules run unattended.
import { availableParallelism, loadavg } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../model/errors.ts';
import type { Settings } from '../settings.ts';
import { EXPLORER } from './explorer.ts';
import { withHomeLock } from './lock.ts';
import { archiveClasses } from './neo4j.ts';
import type { Program } from './program.ts';
import { readRecord, stateOf } from './records.ts';
import { keptExplorer, localServices, localWorker } from './services.ts';
import { needsStart, Starter } from './start.ts';
import { BackOff, SUPERVISOR, SUPERVISOR_READY, SUPERVISOR_SETTINGS } from './supervisor.ts';
import { WORKER } from './worker.ts';

const LOOK_EVERY_MS = 1000;
const CHORES_EVERY_MS = 30_000;

const settings = JSON.parse(process.env[SUPERVISOR_SETTINGS] ?? '') as Settings;
const { home } = settings;
const services = localServices(settings);
const watched = [...services, ...(settings.configured.temporal ? [] : [WORKER]), EXPLORER].map(({ name, title }) => ({
  name,
  title,
  backOff: new BackOff(),
}));

function log(line: string): void {
  console.log(`${new Date().toISOString()} ${line}`);
}

/** The programs to start again, among them any that an interrupted command left half started. */
function dead(): typeof watched {
  const isWanted = (name: string): boolean => name !== EXPLORER.name || readRecord(home, name) !== null;
  return watched.filter(
    ({ name, backOff }) => isWanted(name) && stateOf(home, name) !== 'ready' && backOff.isDue(performance.now()),
  );
}

async function restart(): Promise<void> {
  // While the lock was awaited, a command may have started them.
  const due = dead();
  if (due.length === 0) return;
  for (const { name, title } of due) if (stateOf(home, name) === 'stopped') log(`Found that ${title} has stopped`);
  const stopped = services.filter((service) => due.some(({ name }) => name === service.name));
  // A service can come back on another port, which a running worker must then be given.
  const companions = (): Program[] => [
    ...(settings.configured.temporal ? [] : [localWorker(settings)]),
    ...keptExplorer(settings),
  ];
  try {
    await new Starter(settings, log).startAll(stopped, companions);
  } finally {
    for (const { backOff } of due) backOff.attempted(performance.now());
  }
}

async function archiveClassesWhenIdle(signal: AbortSignal): Promise<void> {
  for (;;) {
    await sleep(CHORES_EVERY_MS, null, { ref: false });
    const isIdle = (loadavg()[0] ?? 0) < availableParallelism() / 2;
    if (isIdle && stateOf(home, 'neo4j') === 'ready' && (await archiveClasses(settings, signal))) break;
  }
  log("Archived Neo4j's classes, which makes its next start quicker");
}

const ending = new AbortController();
process.once('exit', () => ending.abort());
// Between two turns of the event loop, every process that was started has its record, and `down` finds it.
process.once('SIGTERM', () => process.exit(0));
log(SUPERVISOR_READY);
archiveClassesWhenIdle(ending.signal).catch((error: unknown) => log(messageOf(error)));
// An explorer of an earlier build is replaced here, so that no command has to wait for it.
if (keptExplorer(settings).some((program) => needsStart(home, program))) {
  const renew = (): Promise<void> => new Starter(settings, log).startAll([], () => keptExplorer(settings));
  await withHomeLock(home, () => undefined, renew).catch((error: unknown) => log(messageOf(error)));
}
// It ends by itself when the home is deleted, or has another supervisor.
while (await sleep(LOOK_EVERY_MS, true).then(() => readRecord(home, SUPERVISOR.name)?.pid === process.pid)) {
  if (dead().length === 0) continue;
  await withHomeLock(home, () => undefined, restart).catch((error: unknown) => log(messageOf(error)));
}
process.exit(0);
