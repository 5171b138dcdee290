import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { parse } from 'csv-parse/sync';
import { readDelivery } from '../../formats/read-delivery.ts';
import { loadAirportTable } from '../../formats/flights/airport-table.ts';
import { InputError } from '../../model/errors.ts';
import { NOTHING_IMPORTED } from '../../model/network/reference.ts';
import { sqlFile } from '../../util/sql.ts';
import { newFolder } from '../support/leftovers.ts';

export { newFolder };

const duckdb = await (await DuckDBInstance.create()).connect();

export const airports = await loadAirportTable(NOTHING_IMPORTED);

export const sql = async (query) => (await duckdb.runAndReadAll(query)).getRowObjectsJson();

/** Writes a file in a folder of its own. */
export function file(content, name = 'flights.csv') {
  const path = join(newFolder(), name);
  writeFileSync(path, content);
  return { name, path };
}

export const partAt = (path) => ({ name: basename(path), path });

export const deliver = (parts, options = {}, more = {}) =>
  readDelivery({ parts, options, imported: NOTHING_IMPORTED, scratch: newFolder(), ...more });

export const flightsIn = ({ path }) => `read_parquet(${sqlFile(path)}, hive_partitioning = false)`;

/** Reads parts, or one file's content, and gives the clean rows without their nulls and spare columns, and the rejects as objects. */
export async function read(input, options = {}, more = {}) {
  const reading = await deliver(Array.isArray(input) ? input : [input.path ? input : file(input)], options, more);
  const rows = [];
  for (const month of reading.months) rows.push(...(await sql(`FROM ${flightsIn(month)}`)));
  return {
    ...reading,
    rows: rows.map((row) =>
      Object.fromEntries(Object.entries(row).filter(([name, value]) => value !== null && !name.startsWith('spare '))),
    ),
    rejects: reading.rejectsPath ? parse(readFileSync(reading.rejectsPath), { columns: true }) : [],
    guesses: reading.report.tables.flatMap((table) => table.guesses).join('\n'),
    warnings: reading.report.warnings.join('\n'),
  };
}

export const lines = (...rows) => `${rows.join('\n')}\n`;

/** The message of the InputError with which a reading fails. */
export async function refusal(input, options = {}) {
  const error = await read(input, options).then(
    () => new Error('It was read without a refusal.'),
    (thrown) => thrown,
  );
  if (!(error instanceof InputError)) throw error;
  return error.message;
}

export const column = ({ rows }, name) => rows.map((row) => row[name] ?? null);

export const qualityOf = ({ months }, name) => months[0].quality.find((entry) => entry.column === name);
