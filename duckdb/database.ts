// The one way in which flightgraph runs DuckDB: to read files, to scan clean Parquet and to write exports.
import { availableParallelism } from 'node:os';
import type * as DuckDB from '@duckdb/node-api';
import { messageOf, ServiceError } from '../model/errors.ts';
import type { Literal } from '../model/query/condition.ts';
import type { SqlValues } from '../model/query/sql-statement.ts';
import type { Cell, Row } from '../model/query/table.ts';
import { sumOf } from '../util/arithmetic.ts';
import { sqlFile, sqlName, sqlText } from '../util/sql.ts';
import { cellOf } from './cells.ts';

/** Each thread holds buffers of its own, and on a large machine they alone would pass the memory limit. */
const MOST_THREADS = 4;
/** A month's rows about fill this, so work on more of them spills, and takes little more memory than a month. */
const MEMORY_LIMIT = '256MB';
const POLL_MS = 100;
const OUT_OF_MEMORY = /^Out of Memory/i;

/** SQL with the values of its numbered parameters. */
export interface Statement {
  sql: string;
  values: readonly Literal[];
}

type Query = string | { sql: string; values: SqlValues };
type Convert<Chunk> = (chunk: DuckDB.DuckDBDataChunk, names: string[]) => Chunk;

interface Settings {
  /** Interrupts whatever statement is running. */
  signal?: AbortSignal;
  memoryLimit?: string;
  threads?: number;
}

/** The driver does not say why a stream broke off. */
export class IncompleteScanError extends Error {}

/** Whether a statement failed over what a file holds, and not for lack of memory or disk. */
export function isDataError(error: unknown): boolean {
  return ![OUT_OF_MEMORY, /No space left|Could not write/i].some((cause) => cause.test(messageOf(error)));
}

export async function withDatabase<T>(
  spillFolder: string,
  work: (database: Database) => Promise<T>,
  settings?: Settings,
): Promise<T> {
  const database = await Database.open(spillFolder, settings);
  return work(database).finally(() => database.close());
}

/**
 * An in-memory DuckDB that fetches nothing, and spills to disk rather than grow with its input. Each statement has a
 * connection of its own, so several can run at once. A BIGINT arrives as a bigint: cast a count to DOUBLE for a number.
 */
export class Database {
  private constructor(
    private readonly duckdb: typeof DuckDB,
    private readonly instance: DuckDB.DuckDBInstance,
    private readonly signal: AbortSignal | undefined,
    private readonly threads: number,
  ) {}

  /** DuckDB is loaded only now, since many questions are answered without it. It makes `spillFolder` if it needs it. */
  static async open(spillFolder: string, settings: Settings = {}): Promise<Database> {
    const { signal, memoryLimit = MEMORY_LIMIT, threads = Math.min(availableParallelism(), MOST_THREADS) } = settings;
    const duckdb = await import('@duckdb/node-api');
    const instance = await duckdb.DuckDBInstance.create(':memory:', {
      autoinstall_known_extensions: 'false',
      autoload_known_extensions: 'false',
      memory_limit: memoryLimit,
      threads: String(threads),
      temp_directory: spillFolder,
    });
    return new Database(duckdb, instance, signal, threads);
  }

  /** Runs a statement and gives the number of rows that it wrote. `onShare` hears how far it has come, from 0 to 1. */
  async execute(query: Query, onShare?: (share: number) => void): Promise<number> {
    return (await this.run(query, onShare)).rowsChanged;
  }

  /** For a statement that is one long task. DuckDB would have a second thread spin until it ends, which slows the first. */
  async withOneThread<T>(work: () => Promise<T>): Promise<T> {
    await this.execute('SET threads = 1');
    return work().finally(() => this.execute(`SET threads = ${this.threads}`));
  }

  /** The rows of a result that is small enough to hold. */
  async all<Shape = Row>(query: Query): Promise<Shape[]> {
    return (await this.collect(query, this.rowsOf)).flat() as Shape[];
  }

  async count(from: string): Promise<number> {
    const [result] = await this.all<{ size: number }>(`SELECT count(*)::DOUBLE AS size FROM ${from}`);
    return result?.size ?? 0;
  }

  /** All values, row after row, of columns that are INTEGER and never null. It costs a fraction of `all`. */
  async integers(query: Query): Promise<Int32Array> {
    const chunks = await this.collect(query, integersOf);
    const all = new Int32Array(sumOf(chunks, ({ length }) => length));
    let start = 0;
    for (const chunk of chunks) {
      all.set(chunk, start);
      start += chunk.length;
    }
    return all;
  }

  /** A result of any length, in chunks. */
  stream<Shape = Row>(query: Query): AsyncGenerator<Shape[]> {
    return this.streamed(query, this.rowsOf as Convert<Shape[]>);
  }

  /** The same, with each row as a list of its values. */
  streamLists<List extends unknown[]>(query: Query): AsyncGenerator<List[]> {
    return this.streamed(query, (chunk) => chunk.convertRows(this.duckdb.JSDuckDBValueConverter) as List[]);
  }

  /** A result whose columns can have any type, with each value as a cell. The first chunk is empty, and has the columns' SQL types. */
  async *streamCells(query: Query): AsyncGenerator<{ columns: string[]; types?: string[]; rows: Cell[][] }> {
    const cellsOf: Convert<Cell[][]> = (chunk) =>
      chunk.getRows().map((row) => row.map((value) => cellOf(this.duckdb, value)));
    yield* this.streamed<{ columns: string[]; types?: string[]; rows: Cell[][] }>(
      query,
      (chunk, columns) => ({ columns, rows: cellsOf(chunk, columns) }),
      (columns, types) => ({ columns, types, rows: [] }),
    );
  }

  /** From now on, statements reach these files and no other, and can change no setting. */
  async confineTo(paths: readonly string[]): Promise<void> {
    // DuckDB checks a name as it is written in the statement, and again as it opens the file.
    const literals = [...new Set([...paths.map(sqlFile), ...paths.map(sqlText)])];
    await this.execute(`
      SET allowed_paths = [${literals.join(', ')}]::VARCHAR[];
      SET allow_community_extensions = false;
      SET enable_external_access = false;
      SET lock_configuration = true`);
  }

  /** `columns` gives each column's SQL type. */
  async createTable<Column extends string>(
    name: string,
    columns: Readonly<Record<Column, string>>,
    rows: Iterable<Partial<Record<NoInfer<Column>, Cell>>>,
    schema = 'main',
  ): Promise<void> {
    const names = Object.keys(columns) as Column[];
    await this.execute(
      `CREATE TABLE ${schema}.${name} (${names.map((each) => `${sqlName(each)} ${columns[each]}`).join(', ')})`,
    );
    const connection = await this.instance.connect();
    try {
      const appender = await connection.createAppender(name, schema);
      for (const row of rows) {
        for (const column of names) {
          const cell = row[column] ?? null;
          if (cell === null) appender.appendNull();
          else appender.appendValue(cell, this.typeOf(cell));
        }
        appender.endRow();
      }
      appender.closeSync();
    } finally {
      connection.closeSync();
    }
  }

  close(): void {
    this.instance.closeSync();
  }

  private async run(query: Query, onShare?: (share: number) => void): Promise<DuckDB.DuckDBMaterializedResult> {
    const connection = await this.instance.connect();
    try {
      if (onShare) await connection.run('SET enable_progress_bar = true; SET enable_progress_bar_print = false');
      return await this.watch(connection, () => connection.run(...this.argumentsOf(query)), onShare);
    } finally {
      connection.closeSync();
    }
  }

  private async collect<Chunk>(query: Query, convert: Convert<Chunk>): Promise<Chunk[]> {
    const result = await this.run(query);
    const names = result.columnNames();
    return Array.from({ length: result.chunkCount }, (_, index) => convert(result.getChunk(index), names));
  }

  private async *streamed<Chunk>(
    query: Query,
    convert: Convert<Chunk>,
    first?: (names: string[], types: string[]) => Chunk,
  ): AsyncGenerator<Chunk> {
    const connection = await this.instance.connect();
    try {
      await connection.run('BEGIN');
      const result = await this.watch(connection, () => connection.stream(...this.argumentsOf(query)));
      const names = result.deduplicatedColumnNames();
      if (first) yield first(names, result.columnTypes().map(String));
      for await (const chunk of result) {
        this.signal?.throwIfAborted();
        yield convert(chunk, names);
      }
      // The driver ends a stream that fails as if it were complete. Only its transaction, now aborted, shows it.
      await connection.run('SELECT 1; COMMIT').catch((cause: unknown) => {
        throw new IncompleteScanError(
          'A scan failed part-way, so its result is incomplete. Check free memory and disk space.',
          {
            cause,
          },
        );
      });
    } finally {
      connection.closeSync();
    }
  }

  /** Polls the signal, because an interrupt that arrives before the statement has started is lost. */
  private async watch<T>(
    connection: DuckDB.DuckDBConnection,
    start: () => Promise<T>,
    onShare?: (share: number) => void,
  ): Promise<T> {
    this.signal?.throwIfAborted();
    const timer = setInterval(() => {
      if (this.signal?.aborted) connection.interrupt();
      else onShare?.(Math.max(0, connection.progress.percentage) / 100);
    }, POLL_MS);
    try {
      return await start();
    } catch (error) {
      // The limit is fixed, so another attempt would reach it again.
      if (OUT_OF_MEMORY.test(messageOf(error)))
        throw new ServiceError(messageOf(error), { cause: error, retryForMs: 0 });
      throw error;
    } finally {
      clearInterval(timer);
    }
  }

  private argumentsOf(query: Query): Parameters<DuckDB.DuckDBConnection['run']> {
    if (typeof query === 'string') return [query];
    const named = Object.entries(query.values);
    const types = named.map(([name, value]) => [name, this.typeOf(value)] as const);
    return Array.isArray(query.values)
      ? [query.sql, named.map(([, value]) => value), types.map(([, type]) => type)]
      : [query.sql, Object.fromEntries(named), Object.fromEntries(types)];
  }

  private typeOf(value: Cell): DuckDB.DuckDBType {
    const { VARCHAR, DOUBLE, BOOLEAN, SQLNULL } = this.duckdb;
    if (value === null) return SQLNULL;
    return typeof value === 'string' ? VARCHAR : typeof value === 'number' ? DOUBLE : BOOLEAN;
  }

  /** Fills copies of one blank row, which is several times faster than the driver's own objects. */
  private readonly rowsOf: Convert<Row[]> = (chunk, names) => {
    const blank: Row = Object.fromEntries(names.map((name) => [name, null]));
    const rows = Array.from({ length: chunk.rowCount }, () => ({ ...blank }));
    for (const [column, name] of names.entries()) {
      const values = chunk.convertColumnValues(column, this.duckdb.JSDuckDBValueConverter);
      rows.forEach((row, index) => (row[name] = values[index] as Cell));
    }
    return rows;
  };
}

function integersOf(chunk: DuckDB.DuckDBDataChunk): Int32Array {
  const { rowCount, columnCount } = chunk;
  const values = new Int32Array(rowCount * columnCount);
  for (let column = 0; column < columnCount; column++) {
    const vector = chunk.getColumnVector(column);
    for (let row = 0; row < rowCount; row++) values[row * columnCount + column] = vector.getItem(row) as number;
  }
  return values;
}
