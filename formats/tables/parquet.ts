import { InputError, messageOf } from '../../model/errors.ts';
import { sqlFile, sqlName } from '../../util/sql.ts';
import { readBytes } from '../containers/sniff.ts';
import { isDataError } from '../database.ts';
import type { Job, LocalFile } from '../job.ts';
import { damaged, overLimit } from '../refusals.ts';
import {
  checkColumns,
  firstOf,
  isNumeric,
  noRows,
  sampleOf,
  unknownLayout,
  type Input,
  type Table,
  type TableRow,
  type Wanted,
} from './table.ts';

interface Column {
  column_name: string;
  column_type: string;
}

export async function checkParquetEnd(part: LocalFile): Promise<void> {
  const [end, afterStart] = await Promise.all([readBytes(part, -4, 4), readBytes(part, 4, 8)]);
  if (end.toString('latin1') !== 'PAR1' || afterStart.length < 8)
    throw damaged(part.name, 'the Parquet file is truncated');
}

export async function openParquet(part: LocalFile, wanted: Wanted, job: Job): Promise<Table> {
  const { name, path } = part;
  const { database, limits } = job;
  const refuse = (error: unknown): never => {
    if (error instanceof InputError || !isDataError(error)) throw error;
    const [cause = ''] = messageOf(error).replaceAll(path, name).split('\n');
    throw damaged(name, `the Parquet file is damaged (${cause})`);
  };
  await checkParquetEnd(part);
  const source = `read_parquet(${sqlFile(path)}, hive_partitioning = false)`;
  const columns = await database.all<Column>(`DESCRIBE FROM ${source}`).catch(refuse);
  checkColumns(name, columns.length, limits);
  const header = columns.map((column) => column.column_name);
  if (!wanted.isHeader(header)) throw unknownLayout(name, header, wanted);
  const [totals] = await database
    .all<{ size: number; bytes: number }>(
      `SELECT (SELECT count(*) FROM ${source})::DOUBLE AS size, sum(total_uncompressed_size)::DOUBLE AS bytes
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
      for await (const chunk of database.stream<string[]>(`SELECT ${cells.join(', ')} FROM ${source}`, size)) {
        yield chunk.map((row) => ({ line: ++line, cells: row }));
      }
    } catch (error) {
      refuse(error);
    }
  }
  const direct = (inputs: Input[]): string => {
    const select = inputs.map((input) => {
      const column = columns[input.index];
      return `${column ? inputOf(column, input) : 'NULL'} AS ${sqlName(input.name)}`;
    });
    return `SELECT ${select.join(', ')} FROM ${source}`;
  };
  const zoned = columns
    .filter(isZoned)
    .map((column) => `${column.column_name} holds instants, which were read in UTC.`);
  return {
    name,
    header,
    sample: sampleOf(await firstOf(rows())),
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

function inputOf(column: Column, input: Input): string {
  const value = valueOf(column);
  const timed = column.column_type.startsWith('TIME');
  if (timed && input.spelling === 'clock') return `(100 * hour(${value}) + minute(${value}))::DOUBLE`;
  if (timed && input.spelling === 'date') return `${value}::DATE::VARCHAR`;
  return `${value}::${isNumeric(input) ? 'DOUBLE' : 'VARCHAR'}`;
}
