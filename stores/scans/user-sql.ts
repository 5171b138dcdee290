// The database in which a user's statement runs. It has the tables that the statement names, and can reach nothing else.
import { join } from 'node:path';
import { Database, IncompleteScanError, type SqlValues } from '../../duckdb/database.ts';
import type { Month } from '../../model/calendar/month.ts';
import { messageOf } from '../../model/errors.ts';
import { type KindName, KINDS } from '../../model/kinds.ts';
import { namesIn, type StatementNames } from '../../model/query/sql-statement.ts';
import type { Cell } from '../../model/query/table.ts';
import { tableRows } from '../../model/records/clean-files.ts';
import type { SpareColumn } from '../../model/records/spare-columns.ts';
import { sqlFile, sqlName, sqlText } from '../../util/sql.ts';

export type { SqlValues };

export const ANALYSES_SCHEMA = 'analyses';

export interface SqlTables {
  /** The clean files, if the statement names the table of single rows. */
  rows?: { kind: KindName; files: { month: Month; path: string }[]; spares: SpareColumn[] };
  /** Each file has a JSON array of rows. `types` are the SQL types of its columns. */
  results: { schema: string; name: string; path: string; types: Record<string, string> }[];
}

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

  async prepare({ rows, results }: SqlTables, values: SqlValues): Promise<void> {
    this.values = values;
    const paths = rows?.files.map(({ path }) => path) ?? [];
    await this.database.execute(`CREATE SCHEMA ${ANALYSES_SCHEMA}`);
    if (rows)
      await this.database.execute(
        `CREATE VIEW ${rows.kind} AS ${tableRows(KINDS[rows.kind], rows.files, rows.spares)}`,
      );
    for (const { schema, name, path, types } of results) {
      const columns = Object.entries(types).map(([column, type]) => `${sqlText(column)}: '${type}'`);
      await this.database.execute(`
        CREATE TABLE ${schema}.${sqlName(name)} AS
        FROM read_json(${sqlFile(path)}, format = 'array', hive_partitioning = false, columns = {${columns.join(', ')}})`);
    }
    await this.database.confineTo([...paths, this.parquetPath]);
  }

  /** The next rows, or null after the last. The first chunk has only the columns. */
  async next(): Promise<{ columns: string[]; rows: Cell[][] } | null> {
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

  private get parquetPath(): string {
    return join(this.folder, 'result.parquet');
  }
}
