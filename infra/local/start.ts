import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { FlightgraphError, messageOf } from '../../model/errors.ts';
import type { Settings } from '../settings.ts';
import { fetched, type Say } from './downloads.ts';
import { choosePort, isFree } from './ports.ts';
import { isRunning, startDetached, stopProcess } from './processes.ts';
import type { Program, ProgramContext } from './program.ts';
import { type ProcessRecord, readRecord, writeRecord } from './records.ts';
import { secretsOf } from './secrets.ts';

const START_TIMEOUT_MS = 300_000;
const PORT_RACE_ATTEMPTS = 3;

export function logFileOf(home: string, name: string): string {
  return join(home, 'logs', `${name}.log`);
}

/** Starts a program, or sees through a start that an interrupted command left. The caller holds the home's lock. */
export async function start(program: Program, settings: Settings, taken: Set<number>, say: Say): Promise<void> {
  const { home } = settings;
  const installed = program.download ? await fetched(settings.downloads, program.download, say) : '';
  const place = { folder: join(home, program.name), installed, secrets: secretsOf(home) };
  const logFile = logFileOf(home, program.name);
  let record = readRecord(home, program.name);
  if (record && record.signature !== program.signature) await stopProcess(record, program.stopGraceMs);
  say(`Starting ${program.title}`);

  for (let attempt = 1; ; attempt++) {
    if (!record || !isRunning(record)) {
      const ports: Record<string, number> = {};
      for (const [name, usual] of Object.entries(program.usualPorts)) {
        const preferred = attempt > 1 ? [] : [record?.ports[name], settings.freePorts ? undefined : usual];
        ports[name] = await choosePort(preferred, taken);
      }
      mkdirSync(place.folder, { recursive: true });
      beginLog(logFile);
      const identity = await startDetached(await program.launch({ ...place, ports }), place.folder, logFile);
      record = { ...identity, ports, ready: false, signature: program.signature };
      writeRecord(home, program.name, record);
    }
    const failure = await untilReady(program, { ...place, ports: record.ports }, record, logFile);
    if (failure === null) {
      writeRecord(home, program.name, { ...record, ready: true });
      return;
    }

    await stopProcess(record, 5000);
    // Another program can take a port between the choice and the bind.
    const lostPort = (await Promise.all(Object.values(record.ports).map(isFree))).includes(false);
    if (lostPort && attempt < PORT_RACE_ATTEMPTS) continue;
    const lastLines = readFileSync(logFile, 'utf8')
      .split('\n')
      .filter((line) => /^\S/.test(line))
      .slice(-4);
    throw new FlightgraphError(
      `Could not start ${program.title}: ${failure}. The end of ${logFile}:\n  ${lastLines.join('\n  ')}`,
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
    await sleep(150);
  }
  return `it was not ready after ${START_TIMEOUT_MS / 1000} seconds${lastError}`;
}
