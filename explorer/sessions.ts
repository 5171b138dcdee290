import { BorrowedSession, type Listener, Session } from '../client/session.ts';
import type { Settings } from '../infra/settings.ts';
import { DEFAULT_DATASET } from '../model/dataset.ts';

const UNHEARD: Listener = { name: 'explorer', say: () => undefined, onProgress: () => undefined };

/** The connections that all requests of one process use. */
export function sharedSession(settings: Settings): Session {
  return new Session(settings, DEFAULT_DATASET, UNHEARD);
}

/** The session of one request. It borrows the connections, and collects what the operations say. */
export class RequestSession extends BorrowedSession {
  readonly notes: string[];

  constructor(shared: Session, dataset: string) {
    const notes: string[] = [];
    super(shared, { dataset, listener: { ...UNHEARD, say: (line) => notes.push(line) } });
    this.notes = notes;
  }
}
