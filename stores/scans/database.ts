import { availableParallelism } from 'node:os';
import { BOOLEAN, DOUBLE, type DuckDBDataChunk, DuckDBInstance, type DuckDBType, VARCHAR } from '@duckdb/node-api';
import type { Place } from '../../model/network/network.ts';
import type { Literal } from '../../model/query/condition.ts';
import type { Cell, Row } from '../../model/query/table.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { duckdbSettings } from '../../util/sql.ts';
import type { Statement } from './statement.ts';

export const PLACE_COLUMNS = ['code', 'name', 'city', 'state', 'country', 'latitude', 'longitude'] as const;

/** Statements select only text, booleans, INTEGER and DOUBLE, which arrive as plain cells. */
export interface Database {
  stream(statement: Statement): AsyncGenerator<Row[]>;
  /** All values, row after row, of columns that are INTEGER and never null. It costs a fraction of `rows`. */
  integers(statement: Statement): Promise<Int32Array>;
  rows<Shape = Row>(statement: Statement): Promise<Shape[]>;
  close(): void;
}

/** An in-memory DuckDB with the table `places`. */
export async function openDatabase(places: readonly Place[], spillFolder: string): Promise<Database> {
  const instance = await DuckDBInstance.create(':memory:', duckdbSettings(spillFolder, availableParallelism()));
  await createPlaces(instance, places);

  /** A connection has one open result at a time, so each statement gets its own. */
  async function* read<Chunk>(
    { sql, values }: Statement,
    convert: (chunk: DuckDBDataChunk, names: string[]) => Chunk,
  ): AsyncGenerator<Chunk> {
    const connection = await instance.connect();
    try {
      await connection.run('BEGIN');
      const result = await connection.stream(sql, [...values], values.map(typeOf));
      const names = result.columnNames();
      for await (const chunk of result) yield convert(chunk, names);
      // The driver ends a stream that fails as if it were complete. Only its transaction, now aborted, shows it.
      await connection.run('SELECT 1; COMMIT').catch((cause: unknown) => {
        throw new Error('A scan failed part-way, so its result is incomplete. Check free memory and disk space.', {
          cause,
        });
      });
    } finally {
      connection.closeSync();
    }
  }

  return {
    stream: (statement) => read(statement, rowsOf),
    async integers(statement) {
      const chunks: Int32Array[] = [];
      for await (const chunk of read(statement, integersOf)) chunks.push(chunk);
      const all = new Int32Array(sumOf(chunks, ({ length }) => length));
      let start = 0;
      for (const chunk of chunks) {
        all.set(chunk, start);
        start += chunk.length;
      }
      return all;
    },
    async rows<Shape>(statement: Statement) {
      const chunks: Row[][] = [];
      for await (const chunk of read(statement, rowsOf)) chunks.push(chunk);
      return chunks.flat() as Shape[];
    },
    close: () => instance.closeSync(),
  };
}

function rowsOf(chunk: DuckDBDataChunk, names: string[]): Row[] {
  const blank: Row = Object.fromEntries(names.map((name) => [name, null]));
  const rows = Array.from({ length: chunk.rowCount }, () => ({ ...blank }));
  for (const [column, name] of names.entries()) {
    const vector = chunk.getColumnVector(column);
    rows.forEach((row, index) => (row[name] = vector.getItem(index) as Cell));
  }
  return rows;
}

function integersOf(chunk: DuckDBDataChunk): Int32Array {
  const { rowCount, columnCount } = chunk;
  const values = new Int32Array(rowCount * columnCount);
  for (let column = 0; column < columnCount; column++) {
    const vector = chunk.getColumnVector(column);
    for (let row = 0; row < rowCount; row++) values[row * columnCount + column] = vector.getItem(row) as number;
  }
  return values;
}

function typeOf(value: Literal): DuckDBType {
  return typeof value === 'string' ? VARCHAR : typeof value === 'number' ? DOUBLE : BOOLEAN;
}

async function createPlaces(instance: DuckDBInstance, places: readonly Place[]): Promise<void> {
  const connection = await instance.connect();
  try {
    await connection.run(
      'CREATE TABLE places (code VARCHAR, name VARCHAR, city VARCHAR, state VARCHAR, country VARCHAR, latitude DOUBLE, longitude DOUBLE)',
    );
    const appender = await connection.createAppender('places');
    for (const place of places) {
      for (const column of PLACE_COLUMNS) {
        const value = place[column] ?? null;
        if (value === null) appender.appendNull();
        else appender.appendValue(value, typeOf(value));
      }
      appender.endRow();
    }
    appender.closeSync();
  } finally {
    connection.closeSync();
  }
}
