import { availableParallelism } from 'node:os';
import { type DuckDBConnection, DuckDBInstance } from '@duckdb/node-api';
import { messageOf, ServiceError } from '../../model/errors.ts';
import { duckdbSettings } from '../../util/sql.ts';
import { formatCount } from '../../util/words.ts';

const POLL_MS = 100;
const OUT_OF_MEMORY = /^Out of Memory/i;

/** Whether a statement failed over what a file holds, and not for lack of memory or disk. */
export function isDataError(error: unknown): boolean {
  return ![OUT_OF_MEMORY, /No space left|Could not write/i].some((cause) => cause.test(messageOf(error)));
}

/** One reading's own DuckDB. It runs one statement at a time, and stops when the signal says so. */
export class Database {
  readonly #instance: DuckDBInstance;
  readonly #connection: DuckDBConnection;
  readonly #signal: AbortSignal | undefined;
  #results = 0;

  private constructor(instance: DuckDBInstance, connection: DuckDBConnection, signal: AbortSignal | undefined) {
    this.#instance = instance;
    this.#connection = connection;
    this.#signal = signal;
  }

  static async open(spillFolder: string, signal?: AbortSignal): Promise<Database> {
    const instance = await DuckDBInstance.create(':memory:', duckdbSettings(spillFolder, availableParallelism()));
    const connection = await instance.connect();
    await connection.run('SET enable_progress_bar = true; SET enable_progress_bar_print = false');
    return new Database(instance, connection, signal);
  }

  /** Runs a statement and gives the number of rows that it wrote. */
  async execute(sql: string, onShare?: (share: number) => void): Promise<number> {
    return (await this.#watch(() => this.#connection.run(sql), onShare)).rowsChanged;
  }

  /** The rows of a small result. The caller casts counts to DOUBLE, which arrives as a number. */
  async all<Row>(sql: string): Promise<Row[]> {
    return (await this.#watch(() => this.#connection.runAndReadAll(sql))).getRowObjectsJS() as Row[];
  }

  /** A result of any length in chunks. It is stored first, which spills if need be and tells how many rows to expect. */
  async *chunks<Row extends unknown[]>(sql: string): AsyncGenerator<Row[]> {
    const table = `result${++this.#results}`;
    await this.execute(`CREATE TABLE ${table} AS ${sql}`);
    yield* this.stream<Row>(`FROM ${table}`, await this.count(table));
    await this.execute(`DROP TABLE ${table}`);
  }

  async count(table: string): Promise<number> {
    const [result] = await this.all<{ size: number }>(`SELECT count(*)::DOUBLE AS size FROM ${table}`);
    return result?.size ?? 0;
  }

  /**
   * A result of known size in chunks, on a connection of its own so that two can be read side by side. The driver ends
   * a stream that fails part-way as if it were complete, so only the size shows it.
   */
  async *stream<Row extends unknown[]>(sql: string, size: number): AsyncGenerator<Row[]> {
    const connection = await this.#instance.connect();
    try {
      let count = 0;
      for await (const rows of (await connection.stream(sql)).yieldRowsJs()) {
        this.#signal?.throwIfAborted();
        count += rows.length;
        yield rows as Row[];
      }
      if (count !== size) throw new Error(`only ${formatCount(count)} of ${formatCount(size)} rows could be read`);
    } finally {
      connection.closeSync();
    }
  }

  close(): void {
    this.#connection.closeSync();
    this.#instance.closeSync();
  }

  /** Polls, because an interrupt that arrives before the statement has started is lost. */
  async #watch<T>(statement: () => Promise<T>, onShare?: (share: number) => void): Promise<T> {
    this.#signal?.throwIfAborted();
    const timer = setInterval(() => {
      if (this.#signal?.aborted) this.#connection.interrupt();
      else onShare?.(Math.max(0, this.#connection.progress.percentage) / 100);
    }, POLL_MS);
    try {
      return await statement();
    } catch (error) {
      // The limit is fixed, so the same file would reach it again.
      throw OUT_OF_MEMORY.test(messageOf(error))
        ? new ServiceError(messageOf(error), { cause: error, retryForMs: 0 })
        : error;
    } finally {
      clearInterval(timer);
    }
  }
}
