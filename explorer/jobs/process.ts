// What each process of a JobPool runs. It takes one task at a time, and ends with its server.
import { LRUCache } from 'lru-cache';
import type { Session } from '../../client/session.ts';
import type { Settings } from '../../infra/settings.ts';
import type { MonthStore } from '../../stores/period-view.ts';
import { type Refusal, refusalOf } from '../faults.ts';
import { RequestSession, sharedSession } from '../sessions.ts';
import { type Job, runJob } from './jobs.ts';

export interface Task {
  dataset: string;
  /** Stands for one state of one dataset. Data that was read is reused only for the same version. */
  version: string;
  job: Job;
}

export interface Reply {
  body: string;
  notes: string[];
}

/** A refusal is returned as plain data, because an error loses its class between processes. */
export type TaskResult = Reply | { refusal: Pick<Refusal, 'status' | 'message' | 'details'> };

/** The size is counted in routes and places, which take about 200 bytes each. */
const kept = new LRUCache<string, object>({ maxSize: 400_000 });

/** Keeps what it reads, since reading a year's routes from Neo4j is most of the cost of a question. */
class RememberingSession extends RequestSession {
  version = '';

  override remembering(store: MonthStore): MonthStore {
    const remember = async <T extends object>(
      key: unknown[],
      read: () => Promise<T>,
      sizeOf: (value: T) => number,
    ): Promise<T> => {
      const name = JSON.stringify([this.version, ...key]);
      const value = (kept.get(name) as T | undefined) ?? (await read());
      kept.set(name, value, { size: 100 + sizeOf(value) });
      return value;
    };
    return {
      ...store,
      snapshot: (period) =>
        remember(
          ['snapshot', period],
          () => store.snapshot(period),
          ({ routes, places }) => (routes?.length ?? 0) + places.length,
        ),
      manifest: (load) =>
        remember(
          ['manifest', load.id],
          () => store.manifest(load),
          ({ places }) => places.length,
        ),
      reference: () =>
        remember(
          ['reference'],
          () => store.reference(),
          ({ table }) => table.airports.length + table.carriers.length,
        ),
    };
  }
}

let shared: Session | undefined;

export default async function runTask({
  settings,
  dataset,
  version,
  job,
}: Task & { settings: Settings }): Promise<TaskResult> {
  try {
    const session = new RememberingSession((shared ??= sharedSession(settings)), dataset);
    session.version = version;
    return { body: await runJob(session, job), notes: session.notes };
  } catch (error) {
    const { status, message, details } = refusalOf(error);
    return { refusal: { status, message, details } };
  }
}

process.once('disconnect', () => process.exit());
// Ctrl-C in a terminal reaches this process too, and when to stop is the server's decision.
process.on('SIGINT', () => undefined);
