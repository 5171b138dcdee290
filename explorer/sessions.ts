import { type Listener, Session } from '../client/session.ts';
import type { Settings } from '../infra/settings.ts';
import { DEFAULT_DATASET, parseDataset } from '../model/dataset.ts';

const UNHEARD: Listener = { say: () => undefined, onProgress: () => undefined };

/** The connections that all requests of one process use. */
export function sharedSession(settings: Settings): Session {
  return new Session(settings, DEFAULT_DATASET, UNHEARD);
}

/** The session of one request. It borrows the connections, and collects what the operations say. */
export class RequestSession extends Session {
  readonly notes: string[];

  constructor(
    private readonly shared: Session,
    dataset: string,
  ) {
    const notes: string[] = [];
    super(shared.settings, parseDataset(dataset), { ...UNHEARD, say: (line) => notes.push(line) });
    this.notes = notes;
  }

  override readonly connections: Session['connections'] = () => this.shared.connections();
  override readonly stores: Session['stores'] = () => this.shared.stores();
  override readonly temporal: Session['temporal'] = () => this.shared.temporal();
  override readonly bucket: Session['bucket'] = async () => (await this.stores()).bucket;
  override readonly graph: Session['graph'] = async () => (await this.stores()).graph;
}
