import { setTimeout as sleep } from 'node:timers/promises';
import type { Driver, ManagedTransaction, QueryResult, Session } from 'neo4j-driver';
import type { Neo4jConnection } from '../../model/connections.ts';
import { codeOf, FlightgraphError, messageOf, ServiceError } from '../../model/errors.ts';
import { once } from '../../util/once.ts';

export type CypherParameters = Record<string, unknown>;

/** Runs one statement inside a transaction. Whole numbers come back as plain numbers. */
export type RunStatement = <T>(cypher: string, parameters?: CypherParameters) => Promise<T[]>;

/** Neo4j ends a transaction that is open for longer, so a frozen worker cannot keep its locks. */
const WRITE_TIMEOUT_MS = 60_000;
const DEADLOCK_ATTEMPTS = 20;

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
  private driver: Driver | undefined;

  constructor(private readonly connection: Neo4jConnection) {}

  read<T>(cypher: string, parameters?: CypherParameters): Promise<T[]> {
    return this.withSession((session) => session.executeRead((tx) => runner(tx)<T>(cypher, parameters)));
  }

  /** A transaction of several statements. It can run more than once, and gets a millisecond more for each of its `writes`. */
  write<T>(work: (run: RunStatement) => Promise<T>, writes = 0): Promise<T> {
    const timeout = WRITE_TIMEOUT_MS + writes;
    return this.withSession((session) => session.executeWrite((tx) => work(runner(tx)), { timeout }));
  }

  /** One statement that commits on its own: no lock is held while the server waits for this process. */
  commit(cypher: string, parameters?: CypherParameters): Promise<QueryResult> {
    return this.withSession(async (session) => {
      for (let attempt = 1; ; attempt++) {
        try {
          return await session.run(cypher, parameters);
        } catch (error) {
          if (codeOf(error) !== 'Neo.TransientError.Transaction.DeadlockDetected' || attempt === DEADLOCK_ATTEMPTS)
            throw error;
          await sleep(Math.random() * 100 * attempt);
        }
      }
    });
  }

  /** A session in which the server refuses every write. The caller closes it. */
  async readOnlySession(): Promise<Session> {
    return (await this.open()).session({ database: this.connection.database, defaultAccessMode: 'READ' });
  }

  /** The same error, with the server's address and a remedy. It keeps its code. */
  explain(error: unknown): unknown {
    const code = codeOf(error);
    if (error instanceof FlightgraphError || code === undefined) return error;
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
    await this.driver?.close();
  }

  private readonly open = once(async () => {
    const { default: neo4j } = await import('neo4j-driver');
    const { uri, username, password } = this.connection;
    return (this.driver = neo4j.driver(uri, password === undefined ? undefined : neo4j.auth.basic(username, password), {
      disableLosslessIntegers: true,
      telemetryDisabled: true,
      // Longer outages are Temporal's to retry, where an operator can see them.
      maxTransactionRetryTime: 2000,
    }));
  });

  private async withSession<T>(work: (session: Session) => Promise<T>): Promise<T> {
    const driver = await this.open();
    // Shared bookmarks make a cluster's readers see what this process has written.
    const session = driver.session({
      database: this.connection.database,
      bookmarkManager: driver.executeQueryBookmarkManager,
      fetchSize: -1,
    });
    try {
      return await work(session);
    } catch (error) {
      throw this.explain(error);
    } finally {
      await session.close();
    }
  }
}

function runner(tx: ManagedTransaction): RunStatement {
  return async <T>(cypher: string, parameters?: CypherParameters) =>
    (await tx.run(cypher, parameters)).records.map((record) => record.toObject() as T);
}
