import { InputError, messageOf } from '../../model/errors.ts';
import { sqlFile, sqlName } from '../../util/sql.ts';
import type { LocalFile } from '../containers/local-file.ts';
import { readBytes } from '../containers/sniff.ts';
import { damaged, overLimit } from '../refusals.ts';
import { isDataError } from '../../duckdb/database.ts';
import type { Workspace } from '../workspace.ts';
import {
  checkColumns,
  firstOf,
  isNumeric,
  noRows,
  sampleOf,
  type FileColumn,
  type FileTable,
  type TableRow,
} from './file-table.ts';
import { checkRecognised, type Recogniser } from './recogniser.ts';

interface Column {
  column_name: string;
  column_type: string;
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
    const cells = columns.map((column) => `coalesce(${valueOf(column)}::VARCHAR, '')`);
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
  checkRecognised({ name, header, sample }, recogniser);
  const zoned = columns
    .filter(isZoned)
    .map((column) => `${column.column_name} holds instants, which were read in UTC.`);
  return {
    name,
    header,
    sample,
    holdsText: (index) => columns[index]?.column_type === 'VARCHAR',
    guesses: zoned,
    size,
    rows,
    direct,
  };
}

const isZoned = (column: Column): boolean => column.column_type === 'TIMESTAMP WITH TIME ZONE';

/** An instant is read in UTC, so that the worker's time zone changes nothing. */
function valueOf(column: Column): string {
  const name = sqlName(column.column_name);
  return isZoned(column) ? `make_timestamp(epoch_us(${name}))` : name;
}

function spelledValueOf(column: Column, fileColumn: FileColumn): string {
  const value = valueOf(column);
  const timed = column.column_type.startsWith('TIME');
  if (timed && fileColumn.spelling === 'clock') return `(100 * hour(${value}) + minute(${value}))::DOUBLE`;
  if (timed && fileColumn.spelling === 'date') return `${value}::DATE::VARCHAR`;
  return `${value}::${isNumeric(fileColumn) ? 'DOUBLE' : 'VARCHAR'}`;
}
