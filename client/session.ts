import type { Client } from '@temporalio/client';
import type { SampledTable } from '../formats/tables/file-table.ts';
import { ensureEverything, ensureServices } from '../infra/local/services.ts';
import type { Terminal } from '../infra/local/terminal.ts';
import { giveKafkaLogin } from '../infra/local/worker.ts';
import type { Settings } from '../infra/settings.ts';
import { connectClient, whyUnreachable } from '../infra/temporal-client.ts';
import type { Connections, TemporalConnection } from '../model/connections.ts';
import type { Progress } from '../model/workflow/progress.ts';
import { parseSource } from '../model/sources/address.ts';
import { Bucket } from '../stores/bucket/bucket.ts';
import { Graph } from '../stores/graph/graph.ts';
import type { MonthStore } from '../stores/period-view.ts';
import { openStores, type Stores } from '../stores/stores.ts';
import { once } from '../util/async.ts';
import { parseDataset } from '../model/dataset.ts';
import type { Starter } from '../model/workflow/jobs.ts';
import { UNCONTESTED } from '../stores/write-guard.ts';

/** Where an operation tells what it is doing. */
export interface Listener extends Terminal {
  /** Who the jobs are started by. The default is `client`. */
  name?: Starter;
  /** A line about set-up, or a warning. */
  say: (line: string) => void;
  /** All that is under way now. An empty list means that nothing is. */
  onProgress: (progress: Progress[]) => void;
  /** A job is under way, and goes on even if this process ends. */
  onJob?: (job: string, url: string | null) => void;
  /** The first rows of each table that is read in this process, even of one that is then refused. */
  onTable?: (table: SampledTable) => void;
}

/** What the operations on one dataset share. Each service is started, if it is local, and reached on first use. */
export class Session {
  private readonly closers: (() => Promise<void> | void)[] = [];

  constructor(
    readonly settings: Settings,
    readonly dataset: string,
    readonly listener: Listener,
    /** Ends the waiting, and starts nothing more. A job that has started goes on. */
    readonly signal?: AbortSignal,
  ) {}

  /** All three services, with the worker if Temporal is local. */
  readonly connections = once((): Promise<Connections> =>
    ensureEverything(this.settings, this.listener.say, this.listener),
  );

  readonly stores = once(async (): Promise<Stores> => {
    const connections = await ensureServices(this.settings, ['neo4j', 's3'], this.listener.say, this.listener);
    return this.closing(openStores({ home: this.settings.home, ...connections }, UNCONTESTED));
  });

  readonly bucket = once(async (): Promise<Bucket> => {
    const { s3 } = await ensureServices(this.settings, ['s3'], this.listener.say, this.listener);
    return this.closing(new Bucket(s3, UNCONTESTED));
  });

  readonly graph = once(async (): Promise<Graph> => {
    const { neo4j } = await ensureServices(this.settings, ['neo4j'], this.listener.say, this.listener);
    return this.closing(new Graph(neo4j, UNCONTESTED));
  });

  readonly temporal = once(async (): Promise<Client> => {
    const [{ temporal }] = await Promise.all([this.connections(), import('@temporalio/client')]);
    return this.connect(temporal);
  });

  /** Lets the local worker send its login to the source that the user has named. */
  async allowSource(source: string | undefined): Promise<void> {
    const { settings, listener } = this;
    const address = source === undefined || settings.configured.temporal ? undefined : parseSource(source);
    if (address?.type === 'kafka' && giveKafkaLogin(settings, address))
      await ensureEverything(settings, listener.say, listener);
  }

  /** A client of this Temporal, which starts nothing. */
  async connect(temporal: TemporalConnection): Promise<Client> {
    const { Client } = await import('@temporalio/client');
    const connection = await connectClient(temporal, '10s').catch(async (error: unknown) => {
      throw await whyUnreachable(temporal, error);
    });
    return new Client({ connection: this.closing(connection), namespace: temporal.namespace });
  }

  /** A session that answers many questions may keep what it has read of the months. */
  remembering(store: MonthStore): MonthStore {
    return store;
  }

  /** Closes the connections. Local services stay up. */
  async close(): Promise<void> {
    await Promise.allSettled(this.closers.splice(0).map(async (close) => close()));
  }

  private closing<T extends { close(): Promise<void> | void }>(resource: T): T {
    this.closers.push(() => resource.close());
    return resource;
  }
}

/** A session that uses the connections of another, and leaves them open. */
export class BorrowedSession extends Session {
  constructor(
    private readonly lender: Session,
    {
      dataset = lender.dataset,
      listener = lender.listener,
      signal = lender.signal,
    }: Partial<Pick<Session, 'dataset' | 'listener' | 'signal'>>,
  ) {
    super(lender.settings, parseDataset(dataset), listener, signal);
  }

  override readonly connections: Session['connections'] = () => this.lender.connections();
  override readonly stores: Session['stores'] = () => this.lender.stores();
  override readonly temporal: Session['temporal'] = () => this.lender.temporal();
  override readonly bucket: Session['bucket'] = () => this.lender.bucket();
  override readonly graph: Session['graph'] = () => this.lender.graph();

  override connect(temporal: TemporalConnection): Promise<Client> {
    return this.lender.connect(temporal);
  }
}
