import { BOOLEAN, DOUBLE, DuckDBInstance, VARCHAR, type DuckDBType } from '@duckdb/node-api';
import type { Literal } from '../../model/condition.ts';
import type { Airport } from '../../model/network.ts';
import type { Cell, Row } from '../../model/row.ts';
import { duckdbSettings } from '../../model/sql.ts';
import type { Statement } from './statement.ts';

export const AIRPORT_COLUMNS = ['code', 'name', 'city', 'state', 'latitude', 'longitude'] as const;

/** Statements select only text, booleans, INTEGER and DOUBLE, which arrive as plain cells. */
export interface Database {
  stream(statement: Statement): AsyncGenerator<Row[]>;
  rows<Shape = Row>(statement: Statement): Promise<Shape[]>;
  close(): void;
}

/** An in-memory DuckDB with the table `airports`. */
export async function openDatabase(airports: readonly Airport[], spillFolder: string): Promise<Database> {
  const instance = await DuckDBInstance.create(':memory:', duckdbSettings(spillFolder));
  await createAirports(instance, airports);

  /** A connection has one open result at a time, so each statement gets its own. */
  async function* stream({ sql, values }: Statement): AsyncGenerator<Row[]> {
    const connection = await instance.connect();
    try {
      const result = await connection.stream(sql, [...values], values.map(typeOf));
      const names = result.columnNames();
      for await (const chunk of result) {
        const rows = Array.from({ length: chunk.rowCount }, (): Row => ({}));
        for (const [column, name] of names.entries()) {
          const vector = chunk.getColumnVector(column);
          rows.forEach((row, index) => (row[name] = vector.getItem(index) as Cell));
        }
        yield rows;
      }
    } finally {
      connection.closeSync();
    }
  }

  return {
    stream,
    async rows<Shape>(statement: Statement) {
      const chunks: Row[][] = [];
      for await (const chunk of stream(statement)) chunks.push(chunk);
      return chunks.flat() as Shape[];
    },
    close: () => instance.closeSync(),
  };
}

function typeOf(value: Literal): DuckDBType {
  return typeof value === 'string' ? VARCHAR : typeof value === 'number' ? DOUBLE : BOOLEAN;
}

async function createAirports(instance: DuckDBInstance, airports: readonly Airport[]): Promise<void> {
  const connection = await instance.connect();
  try {
    await connection.run(
      'CREATE TABLE airports (code VARCHAR, name VARCHAR, city VARCHAR, state VARCHAR, latitude DOUBLE, longitude DOUBLE)',
    );
    const appender = await connection.createAppender('airports');
    for (const airport of airports) {
      for (const column of AIRPORT_COLUMNS) {
        const value = airport[column];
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
