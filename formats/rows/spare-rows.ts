// The spare columns on their way from a table to its months' files. In the DuckDB table of the clean rows they would fill the
// memory three times over, so they wait as text in a Parquet file. DuckDB reads that as dictionaries, and cleans each distinct value once.
import { type Database, withDatabase } from '../../duckdb/database.ts';
import type { Month } from '../../model/calendar/month.ts';
import { type KindName, KINDS } from '../../model/kinds.ts';
import { parquetFiles, spareSql } from '../../model/records/clean-files.ts';
import { hashOf } from '../../model/records/same-rows.ts';
import { foldedName, joinSpares, type SpareColumn, storedSpare } from '../../model/records/spare-columns.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { once } from '../../util/async.ts';
import { sqlName, sqlText } from '../../util/sql.ts';
import { compareText } from '../../util/words.ts';
import type { Spare } from '../columns/spares.ts';
import type { FileColumn, SampledTable } from '../tables/file-table.ts';
import type { Workspace } from '../workspace.ts';
import { lossesIn, typeSpares } from './spare-types.ts';

/** Groups wait in memory for their turn to be written. With DuckDB's 122,880 rows a long file takes 170 MB more. */
const GROUP_ROWS = 30_720;
const GROUP_BYTES = 64 * 2 ** 20;
/** What DuckDB needs for a text, beside its characters. */
const CELL_BYTES = 16;

/** How many rows go into a group of a Parquet file that has so many spare columns, with so many characters in a row. */
export function groupRows(columns: number, characters = 0): number {
  return Math.max(2048, Math.min(GROUP_ROWS, Math.floor(GROUP_BYTES / (CELL_BYTES * columns + characters + 1))));
}

/** A table's spare columns, with a row for each of the table's, rejected or not. */
export class SpareFile {
  size = 0;
  readonly inputs: FileColumn[];
  readonly characters: number;
  private readonly path: string;

  constructor(
    readonly spares: readonly Spare[],
    { sample }: Pick<SampledTable, 'sample'>,
    private readonly workspace: Workspace,
  ) {
    this.inputs = spares.map(({ column }) => column);
    const lengths = sample.map((cells) => sumOf(this.inputs, ({ index }) => cells[index]?.length ?? 0));
    this.characters = sumOf(lengths, (length) => length) / (lengths.length || 1);
    this.path = workspace.scratchFile('parquet');
  }

  /** `query` gives the `inputs`. Gives the number of rows. */
  write(query: string): Promise<number> {
    const columns = this.spares.map(({ name, column }) => `${sqlName(column.name)} AS ${sqlName(storedSpare(name))}`);
    const copy = `
      COPY (SELECT ${columns.join(', ') || 'true AS blank'} FROM (${query})) TO ${sqlText(this.path)}
      (FORMAT parquet, WRITE_BLOOM_FILTER false, ROW_GROUP_SIZE ${groupRows(columns.length, this.characters)})`;
    // Two statements that share a database and its memory take longer together than one after the other.
    const { scratchFile, signal } = this.workspace;
    return withDatabase(scratchFile('spill'), (database) => database.execute(copy), { signal, threads: 1 });
  }

  /** A table without spare columns gets a file only when it is read beside one that has some. */
  readonly written = once(async (): Promise<string> => {
    if (this.spares.length === 0) await this.write(`FROM range(${this.size})`);
    return this.path;
  });

  /** Equal for equal values in the same order. */
  async digest(): Promise<string> {
    if (this.spares.length === 0) return '';
    const values = byName(this.spares).map(({ name }) => sqlName(storedSpare(name)));
    return sumOfHashes([...values, 'file_row_number'], parquetFiles([this.path]), this.workspace.database);
  }
}

const byName = <Column extends { name: string }>(columns: readonly Column[]): Column[] =>
  columns.toSorted((a, b) => compareText(foldedName(a.name), foldedName(b.name)));

async function sumOfHashes(values: string[], from: string, database: Database): Promise<string> {
  const [row] = await database.all(`SELECT sum(hash(hash(${values.join(', ')})))::VARCHAR AS total FROM ${from}`);
  return String(row?.total);
}

export interface MonthSpareRows {
  columns: SpareColumn[];
  /** A statement that writes the month's file. `rows` is a query for its accepted rows in order, with `side` and `position`. */
  copy: (rows: string, path: string) => string;
  /** A digest of the spare values in that file, each tied to these columns of its row. Empty while there are none. */
  digest: (path: string, tiedTo: string[]) => Promise<string>;
}

/** Finds the types that a month's spare columns have. `positions` is a query for the `side` and `position` of its rows. */
export async function spareRowsOf(
  { month, kind, positions }: { month: Month; kind: KindName; positions: string },
  tables: readonly { number: number; spares: SpareFile }[],
  { database, warnings }: Workspace,
): Promise<MonthSpareRows> {
  const named = joinSpares(
    tables.map(({ spares }) =>
      spares.spares.map(({ name, header }) => ({ name, type: 'VARCHAR', ...(header !== name && { header }) })),
    ),
  );
  const size = groupRows(named.length, Math.max(...tables.map(({ spares }) => spares.characters)));
  const copyOf = (query: string, path: string): string =>
    `COPY (${query}) TO ${sqlText(path)} (FORMAT parquet, ROW_GROUP_SIZE ${size})`;
  if (named.length === 0) {
    const copy = (rows: string, path: string): string =>
      copyOf(`SELECT * EXCLUDE (side, position) FROM (${rows})`, path);
    return { columns: [], copy, digest: () => Promise.resolve('') };
  }

  const { setUp, from, idOfRow } = await rowsAt(positions, tables, database);
  const columns = await typeSpares(named, KINDS[kind], async (selected) => {
    const [row = {}] = await database.all<Record<string, number[]>>(`${setUp} SELECT ${selected} ${from}`);
    return row;
  });
  warnings.push(...lossesIn(month, columns));

  const values = columns.map(({ name, value }) => `${value} AS ${sqlName(storedSpare(name))}`);
  const filled = byName(columns.filter(({ isFilled }) => isFilled));
  return {
    columns: columns.map(({ name, type, header }) => ({ name, type, ...(header !== undefined && { header }) })),
    // The right side of the join is held, so it is the narrow one.
    copy: (rows, path) =>
      setUp +
      copyOf(
        `SELECT own.* EXCLUDE (side, position), kept.* EXCLUDE (id)
        FROM (SELECT id, ${values.join(', ')} ${from}) kept POSITIONAL JOIN (${rows}) own
        WHERE if(id = ${idOfRow}, true, error('The spare columns are out of step with their rows.'))`,
        path,
      ),
    async digest(path, tiedTo) {
      if (filled.length === 0) return '';
      const hashed = [hashOf(tiedTo), ...filled.map((column) => spareSql(column))];
      return `${filled.map(({ name }) => foldedName(name)).join()}:${await sumOfHashes(hashed, parquetFiles([path]), database)}`;
    },
  };
}

/**
 * The FROM and WHERE clauses for the spare columns at some positions. A join would not keep their order, so each row gets an
 * `id`, and `setUp` puts a bit for each id into a variable of the statement's connection.
 */
async function rowsAt(
  positions: string,
  tables: readonly { number: number; spares: SpareFile }[],
  database: Database,
): Promise<{ setUp: string; from: string; idOfRow: string }> {
  const paths: string[] = [];
  const starts: number[] = [];
  const startsBySide = Array.from({ length: (tables.at(-1)?.number ?? 0) + 1 }, () => 0);
  let total = 0;
  for (const { number, spares } of tables) {
    paths.push(await spares.written());
    starts.push((startsBySide[number] = total));
    total += spares.size;
  }
  const idOfRow = `[${startsBySide.join()}][side + 1] + position`;
  const [{ first = 0, last = 0 } = {}] = await database.all<{ first?: number; last?: number }>(
    `SELECT coalesce(min(position), 0)::DOUBLE AS first, coalesce(max(position), 0)::DOUBLE AS last FROM (${positions})`,
  );
  return {
    idOfRow,
    setUp: `SET VARIABLE wanted = (SELECT bitstring_agg((${idOfRow})::BIGINT, 0, ${total}) FROM (${positions}));`,
    from: `FROM (
      SELECT *, [${starts.join()}][file_index::INTEGER + 1] + file_row_number AS id
      FROM ${parquetFiles(paths)} WHERE file_row_number BETWEEN ${first} AND ${last})
      WHERE get_bit(getvariable('wanted'), id::INTEGER) = 1`,
  };
}
