import events from 'node:events';
import { isIP } from 'node:net';
import { connect } from 'node:tls';
import type { Config, Driver, ManagedTransaction, QueryResult, Session } from 'neo4j-driver';
import pRetry, { type Options } from 'p-retry';
import type { Neo4jConnection } from '../../model/connections.ts';
import { codeOf, FlightgraphError, isUntrustedCertificate, messageOf, ServiceError } from '../../model/errors.ts';
import { once } from '../../util/async.ts';
import type { WriteGuard } from '../write-guard.ts';

export type CypherParameters = Record<string, unknown>;

/** Runs one statement inside a transaction. Whole numbers come back as plain numbers. */
export type RunStatement = <T>(cypher: string, parameters?: CypherParameters) => Promise<T[]>;

/** Neo4j ends a transaction that is open for longer, so a frozen worker cannot keep its locks. */
const WRITE_TIMEOUT_MS = 60_000;
const ON_DEADLOCK: Options = {
  retries: 20,
  minTimeout: 30,
  factor: 1.2,
  randomize: true,
  shouldRetry: ({ error }) => codeOf(error) === 'Neo.TransientError.Transaction.DeadlockDetected',
};

const UNREACHABLE = ['ServiceUnavailable', 'SessionExpired'];
const POOL_EXHAUSTED = 'Neo.TransientError.General.MemoryPoolOutOfMemoryError';

/** The errors that say that the statement, the login or the server's limits are wrong, and will say so again. */
const LASTING =
  /^Neo\.(ClientError\.(Statement\.(?!EntityNotFound)|Security\.(Unauthorized|Forbidden|CredentialsExpired)|Database\.DatabaseNotFound|General\.TransactionOutOfMemory)|TransientError\.General\.TransactionMemoryLimit)/;

function retryLimitOf(code: string): number | undefined {
  // The pool is shared. Other transactions soon give their memory back, unless the limit is too low for one alone.
  if (code === POOL_EXHAUSTED) return 30_000;
  return LASTING.test(code) ? 0 : undefined;
}

/** One Neo4j database. It knows nothing of what the nodes mean. */
export class Graph {
  private readonly drivers: Driver[] = [];

  constructor(
    private readonly connection: Neo4jConnection,
    readonly guard: WriteGuard,
  ) {}

  /**
   * Asks as a writer does, so that a cluster's leader answers. A follower may not yet have what the stage before wrote,
   * which can have run on another worker.
   */
  async read<T>(cypher: string, parameters?: CypherParameters): Promise<T[]> {
    try {
      const { database } = this.connection;
      const { records } = await (await this.open()).executeQuery(cypher, parameters, { database, routing: 'WRITE' });
      return records.map((record) => record.toObject() as T);
    } catch (error) {
      throw await this.explain(error);
    }
  }

  /** A transaction of several statements. It can run more than once, and gets a millisecond more for each of its `writes`. */
  write<T>(work: (run: RunStatement) => Promise<T>, writes = 0): Promise<T> {
    const timeout = WRITE_TIMEOUT_MS + writes;
    const guarded = async (tx: ManagedTransaction): Promise<T> => {
      const result = await work(runner(tx));
      await this.guard.confirm();
      return result;
    };
    return this.withSession((session) => session.executeWrite(guarded, { timeout }));
  }

  /** One statement that commits on its own: no lock is held while the server waits for this process. */
  async commit(cypher: string, parameters?: CypherParameters): Promise<QueryResult> {
    await this.guard.confirmLately();
    return this.withSession((session) => pRetry(() => session.run(cypher, parameters), ON_DEADLOCK));
  }

  /** A session in which the server refuses every write, and whose whole numbers are bigints. The caller closes it. */
  async readOnlySession(): Promise<Session> {
    return (await this.openExact()).session({ database: this.connection.database, defaultAccessMode: 'READ' });
  }

  /** The same error, with the server's address and a remedy. It keeps its code. */
  async explain(error: unknown): Promise<unknown> {
    const code = codeOf(error);
    if (error instanceof FlightgraphError || code === undefined) return error;
    const fault = UNREACHABLE.includes(code) && (await certificateFault(this.connection.uri));
    if (fault) {
      const message = `Neo4j at ${this.connection.uri} failed: its certificate is not trusted (${fault}). Check NEO4J_URI, or name the PEM file of the certificate's authority in NODE_EXTRA_CA_CERTS.`;
      return new ServiceError(message, { cause: error, code, retryForMs: 0 });
    }
    const remedies: Record<string, string> = {
      ServiceUnavailable: 'it cannot be reached. Check that it is running, and NEO4J_URI.',
      SessionExpired: 'the connection was lost. Check that it is running.',
      'Neo.ClientError.Security.Unauthorized': 'it refused the login. Check NEO4J_USERNAME and NEO4J_PASSWORD.',
      [POOL_EXHAUSTED]: `${messageOf(error)}. Raise that limit, or load fewer months at once.`,
      'Neo.ClientError.Database.DatabaseNotFound': `it has no database "${this.connection.database}". Check NEO4J_DATABASE.`,
    };
    const message = `Neo4j at ${this.connection.uri} failed: ${remedies[code] ?? messageOf(error)}`;
    return new ServiceError(message, { cause: error, code, retryForMs: retryLimitOf(code) });
  }

  async close(): Promise<void> {
    await Promise.all(this.drivers.map((driver) => driver.close()));
  }

  // How whole numbers are decoded is a setting of the driver, not of a session.
  private readonly open = once(() => this.newDriver({ disableLosslessIntegers: true, fetchSize: -1 }));
  private readonly openExact = once(() => this.newDriver({ useBigInt: true }));

  private async newDriver(
    decoding: Pick<Config, 'disableLosslessIntegers' | 'useBigInt' | 'fetchSize'>,
  ): Promise<Driver> {
    const { default: neo4j } = await import('neo4j-driver');
    const { uri, username, password } = this.connection;
    const driver = neo4j.driver(uri, password === undefined ? undefined : neo4j.auth.basic(username, password), {
      ...decoding,
      telemetryDisabled: true,
      // Longer outages are Temporal's to retry, where an operator can see them.
      maxTransactionRetryTime: 2000,
    });
    this.drivers.push(driver);
    return driver;
  }

  private async withSession<T>(work: (session: Session) => Promise<T>): Promise<T> {
    const driver = await this.open();
    // Shared bookmarks make a cluster's new leader catch up with what this process has written.
    const session = driver.session({
      database: this.connection.database,
      bookmarkManager: driver.executeQueryBookmarkManager,
    });
    try {
      return await work(session);
    } catch (error) {
      throw await this.explain(error);
    } finally {
      await session.close();
    }
  }
}

function runner(tx: ManagedTransaction): RunStatement {
  return async <T>(cypher: string, parameters?: CypherParameters) =>
    (await tx.run(cypher, parameters)).records.map((record) => record.toObject() as T);
}

const BOLT_PORT = 7687;
const TIMEOUT_MS = 5000;

/**
 * The code with which Node refuses the certificate of the Neo4j at this address, if it does. The driver reports that
 * with the same code as a server that is down, so this shakes hands once more.
 */
async function certificateFault(uri: string): Promise<string | undefined> {
  const { protocol, hostname, port } = new URL(uri);
  if (!protocol.endsWith('+s:')) return undefined;
  const host = hostname.replace(/^\[|\]$/g, '');
  const socket = connect({ host, port: Number(port || BOLT_PORT), servername: isIP(host) ? undefined : host });
  try {
    await events.once(socket, 'secureConnect', { signal: AbortSignal.timeout(TIMEOUT_MS) });
    return undefined;
  } catch (error) {
    return isUntrustedCertificate(error) ? codeOf(error) : undefined;
  } finally {
    socket.destroy();
  }
}
