// The database in which a user's statement runs. It has the tables that the statement names, and can reach nothing else.
import { join } from 'node:path';
import { Database, IncompleteScanError } from '../../duckdb/database.ts';
import { messageOf } from '../../model/errors.ts';
import { namesIn, type SqlValues, type StatementNames, type StatementTables } from '../../model/query/sql-statement.ts';
import type { Cell } from '../../model/query/table.ts';
import { sqlFile, sqlName, sqlText } from '../../util/sql.ts';
import { PLACE_COLUMNS } from '../scans/edges-sql.ts';

/** Each result is in a file of JSON Lines. */
export type SqlTables = StatementTables<{ path: string }>;

const GIVEN_TYPES: Record<string, string> = { number: 'DOUBLE', boolean: 'BOOLEAN', string: 'VARCHAR' };

export class UserSql {
  private chunks: ReturnType<Database['streamCells']> | undefined;
  private values: SqlValues = [];
  /** The statement as DuckDB writes it, with no comment or semicolon, so that it can be part of another. */
  private inner = '';

  private constructor(
    private readonly database: Database,
    private readonly folder: string,
    private readonly text: string,
  ) {}

  static async open(text: string, folder: string, memoryBytes: number): Promise<UserSql> {
    // DuckDB's own limit leaves out much of what a statement takes, so it gets half of the process's.
    const memoryLimit = `${Math.floor(memoryBytes / 2)}B`;
    return new UserSql(await Database.open(join(folder, 'spill'), { memoryLimit }), folder, text);
  }

  async names(): Promise<StatementNames> {
    const ask = async (sql: string): Promise<string> =>
      String((await this.database.all({ sql: `SELECT ${sql} AS answer`, values: [this.text] }))[0]?.answer);
    const names = namesIn(this.text, await ask('json_serialize_sql($1::VARCHAR)::VARCHAR'));
    this.inner = await ask('json_deserialize_sql(json_serialize_sql($1::VARCHAR))');
    return names;
  }

  async prepare({ sources, results }: SqlTables, values: SqlValues): Promise<void> {
    const { database } = this;
    this.values = values;
    // Otherwise the date of a moment would depend on the machine.
    await database.execute("SET GLOBAL TimeZone = 'UTC'");
    const createView = (schema: string, name: string, query: string): Promise<number> =>
      database.execute(`CREATE SCHEMA IF NOT EXISTS ${schema}; CREATE VIEW ${schema}.${sqlName(name)} AS ${query}`);
    // A view finds the tables of its own schema first, and a statement cannot name that schema.
    for (const [at, { rows, views }] of sources.entries()) {
      const own = `source${at}`;
      await database.execute(`CREATE SCHEMA ${own}`);
      if (rows.given.length > 0 || rows.places.length > 0) {
        const given = [true, ...rows.given].map((value, index) => [`v${index}`, value] as const);
        const types = Object.fromEntries(given.map(([name, value]) => [name, GIVEN_TYPES[typeof value] ?? '']));
        await database.createTable('given', types, [Object.fromEntries(given)], own);
        await database.createTable('places', PLACE_COLUMNS, rows.places, own);
      }
      await createView(own, 'rows', rows.sql);
      for (const { schema, name, sql } of views) await createView(schema, name, `${sql} FROM ${own}."rows"`);
    }
    for (const [at, { names, path, types }] of results.entries()) {
      const columns = Object.entries(types).map(([column, type]) => `${sqlText(column)}: ${sqlText(type)}`);
      await database.execute(`
        CREATE TABLE "result ${at}" AS
        FROM read_json(${sqlFile(path)}, format = 'newline_delimited', hive_partitioning = false, columns = {${columns.join(', ')}})`);
      for (const { schema, name } of names) await createView(schema, name, `FROM main."result ${at}"`);
    }
    await database.confineTo([...sources.flatMap(({ rows }) => rows.paths), this.parquetPath]);
  }

  async check(): Promise<void> {
    // The statement's own error has the positions of its own text.
    await this.database.all({ sql: `DESCRIBE (${this.inner})`, values: this.values }).catch(() => this.next());
  }

  /** The next rows, or null after the last. The first chunk has only the columns. */
  async next(): Promise<{ columns: string[]; types?: string[]; rows: Cell[][] } | null> {
    const { database, values } = this;
    try {
      const next = await (this.chunks ??= database.streamCells({ sql: this.text, values })).next();
      return next.done ? null : next.value;
    } catch (error) {
      // A statement that is not streamed fails with the cause.
      if (error instanceof IncompleteScanError)
        await database.all({ sql: `SELECT max(hash(COLUMNS(*))) FROM (${this.inner})`, values });
      throw new Error(messageOf(error), { cause: error });
    }
  }

  async count(): Promise<number> {
    const [row] = await this.database.all({
      sql: `SELECT count(*)::DOUBLE AS size FROM (${this.inner})`,
      values: this.values,
    });
    return Number(row?.size);
  }

  /** Writes the result with its own types, and gives the file's path. */
  async toParquet(): Promise<string> {
    const sql = `COPY (${this.inner}) TO ${sqlText(this.parquetPath)} (FORMAT parquet, USE_TMP_FILE false)`;
    await this.database.execute({ sql, values: this.values });
    return this.parquetPath;
  }

  async close(): Promise<void> {
    await this.chunks?.return(undefined);
    this.database.close();
  }

  private get parquetPath(): string {
    return join(this.folder, 'result.parquet');
  }
}
