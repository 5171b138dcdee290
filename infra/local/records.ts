import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ProcessIdentity } from './processes.ts';

/** What a home remembers of a process that it started. The record outlives the process, so that ports stay the same. */
export interface ProcessRecord extends ProcessIdentity {
  ports: Record<string, number>;
  ready: boolean;
  /** A running process with another signature is started again. */
  signature: string;
}

/** The record, or null when there is none or it is damaged. */
export function readRecord(home: string, name: string): ProcessRecord | null {
  try {
    const record = JSON.parse(readFileSync(join(home, 'run', `${name}.json`), 'utf8')) as Partial<ProcessRecord>;
    return Number.isInteger(record.pid) && record.started && record.ports ? (record as ProcessRecord) : null;
  } catch {
    return null;
  }
}

export function writeRecord(home: string, name: string, record: ProcessRecord): void {
  const path = join(home, 'run', `${name}.json`);
  mkdirSync(join(home, 'run'), { recursive: true });
  writeFileSync(`${path}.new`, `${JSON.stringify(record, null, 2)}\n`);
  renameSync(`${path}.new`, path);
}
