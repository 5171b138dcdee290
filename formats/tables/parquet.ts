import { type Database, isDataError } from '../../duckdb/database.ts';
import { InputError, messageOf } from '../../model/errors.ts';
import { sqlFile, sqlName } from '../../util/sql.ts';
import { UNITS } from '../columns/units.ts';
import type { LocalFile } from '../containers/local-file.ts';
import { readBytes } from '../containers/sniff.ts';
import { damaged, overLimit } from '../refusals.ts';
import type { Workspace } from '../workspace.ts';
import {
  checkColumns,
  type FileColumn,
  type FileTable,
  firstOf,
  isNumeric,
  noRows,
  sampleOf,
  type TableRow,
} from './file-table.ts';
import { checkRecognised, type Recogniser } from './recogniser.ts';

interface Column {
  column_name: string;
  column_type: string;
  /** For whole numbers that Arrow declares to be a length of time, how many of them make a second. */
  perSecond?: number;
}

export async function checkParquetEnd(file: LocalFile): Promise<void> {
  const [end, afterStart] = await Promise.all([readBytes(file, -4, 4), readBytes(file, 4, 8)]);
  if (end.toString('latin1') !== 'PAR1' || afterStart.length < 8)
    throw damaged(file.name, 'the Parquet file is truncated');
}

export async function openParquet(file: LocalFile, recogniser: Recogniser, workspace: Workspace): Promise<FileTable> {
  const { name, path } = file;
  const { database, limits } = workspace;
  const refuse = (error: unknown): never => {
    if (error instanceof InputError || !isDataError(error)) throw error;
    const [cause = ''] = messageOf(error).replaceAll(path, name).split('\n');
    throw damaged(name, `the Parquet file is damaged (${cause})`);
  };
  await checkParquetEnd(file);
  const scan = `read_parquet(${sqlFile(path)}, hive_partitioning = false)`;
  const columns = await database.all<Column>(`DESCRIBE FROM ${scan}`).catch(refuse);
  checkColumns(name, columns.length, limits);
  await markDurations(columns, path, database).catch(refuse);
  const header = columns.map((column) => column.column_name);
  const [totals] = await database
    .all<{ size: number; bytes: number }>(
      `SELECT (SELECT count(*) FROM ${scan})::DOUBLE AS size, sum(total_uncompressed_size)::DOUBLE AS bytes
       FROM parquet_metadata(${sqlFile(path)})`,
    )
    .catch(refuse);
  if (!totals?.size) throw noRows(name);
  const { size, bytes } = totals;
  // Run-length encoding can put any number of rows in a few bytes, and each takes at least this much as text.
  const unpacked = Math.max(bytes, size * 2 * columns.length);
  if (unpacked > limits.unpackedBytes) throw overLimit(name, 'it unpacks to more', limits, 'unpackedBytes');

  async function* rows(): AsyncGenerator<TableRow[]> {
    let line = 0;
    const cells = columns.map(
      (column) => `coalesce(${valueOf(column)}::VARCHAR${isZoned(column) ? " || 'Z'" : ''}, '')`,
    );
    try {
      for await (const chunk of database.streamLists<string[]>(`SELECT ${cells.join(', ')} FROM ${scan}`)) {
        yield chunk.map((row) => ({ line: ++line, cells: row }));
      }
    } catch (error) {
      refuse(error);
    }
  }
  const direct = (fileColumns: FileColumn[]): string => {
    const select = fileColumns.map((fileColumn) => {
      const column = columns[fileColumn.index];
      return `${column ? spelledValueOf(column, fileColumn) : 'NULL'} AS ${sqlName(fileColumn.name)}`;
    });
    return `SELECT ${select.join(', ')} FROM ${scan}`;
  };
  const sample = sampleOf(await firstOf(rows()));
  const units = columns.map((column) => (isDuration(column) ? UNITS.seconds : undefined));
  checkRecognised({ name, header, sample, units }, recogniser);
  return {
    name,
    header,
    sample,
    holdsText: (index) => columns[index]?.column_type === 'VARCHAR' || columns[index]?.column_type === 'BLOB',
    units,
    guesses: [],
    size,
    rows,
    direct,
  };
}

const isZoned = (column: Column): boolean => column.column_type === 'TIMESTAMP WITH TIME ZONE';

const isDuration = ({ column_type: type, perSecond }: Column): boolean =>
  type === 'INTERVAL' || perSecond !== undefined;

/** Parquet has no type for a length of time. pandas, Polars and R write plain numbers, and the unit in a schema of Arrow's. */
async function markDurations(columns: Column[], path: string, database: Database): Promise<void> {
  if (!columns.some(({ column_type: type }) => type === 'BIGINT')) return;
  const [stored] = await database.all<{ schema: string }>(
    `SELECT value::VARCHAR AS schema FROM parquet_kv_metadata(${sqlFile(path)}) WHERE key = 'ARROW:schema'`,
  );
  if (!stored) return;
  const { tableFromIPC, Type } = await import('@uwdata/flechette');
  for (const [at, { type }] of tableFromIPC(Buffer.from(stored.schema, 'base64')).schema.fields.entries()) {
    const column = columns[at];
    if (type.typeId === Type.Duration && column?.column_type === 'BIGINT') column.perSecond = 1000 ** type.unit;
  }
}

/** An instant is read in UTC, so that the worker's time zone changes nothing. ClickHouse writes its texts as bytes. */
function valueOf(column: Column): string {
  const name = sqlName(column.column_name);
  if (column.column_type === 'BLOB') return `coalesce(try(decode(${name})), ${name}::VARCHAR)`;
  if (isDuration(column)) return column.perSecond ? `(${name} / ${column.perSecond})` : `epoch(${name})`;
  return isZoned(column) ? `make_timestamp(epoch_us(${name}))` : name;
}

function spelledValueOf(column: Column, fileColumn: FileColumn): string {
  const value = valueOf(column);
  const timed = column.column_type.startsWith('TIME');
  if (timed && fileColumn.spelling === 'clock') return `(100 * hour(${value}) + minute(${value}))::DOUBLE`;
  if (timed && fileColumn.spelling === 'date') return `${value}::DATE::VARCHAR`;
  return `${value}::${isNumeric(fileColumn) ? 'DOUBLE' : 'VARCHAR'}`;
}
