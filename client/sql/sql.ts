import { copyFile, rm, writeFile } from 'node:fs/promises';
import { extname, join, resolve } from 'node:path';
import * as z from 'zod';
import { csvChunks } from '../../formats/export/table-text.ts';
import { UsageError } from '../../model/errors.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import type { Row, Table } from '../../model/query/table.ts';
import { makeOutput } from '../../stores/disk/output.ts';
import type { SqlValues } from '../../stores/scans/user-sql.ts';
import { scratchOf } from '../../stores/stores.ts';
import { checkIsNotRead } from '../local-files.ts';
import { checkOptions, sqlFlags, timeLimitOf } from '../options.ts';
import { type DataOptions, openData } from '../query.ts';
import { fileRequestOf } from '../quick-look/options.ts';
import type { Session } from '../session.ts';
import { SqlRunner } from './runner.ts';
import { explained, gatherTables, listTables } from './tables.ts';

export type SqlOptions = z.infer<typeof sqlFlags> & Omit<DataOptions, 'carrier'>;

const cell = z.union([z.string(), z.number(), z.boolean(), z.null()]);
const valuesSchema = z.union([z.array(cell), z.record(z.string(), cell)]);

/** What `sql --tables` prints. */
export async function sqlTables(session: Session, options: SqlOptions): Promise<Table> {
  const data = await openData(session, options, { readsRoutes: false, withSpares: true });
  try {
    return listTables(data);
  } finally {
    await data.close();
  }
}

/**
 * Runs a statement, and has `use` read its rows. With `out`, they go to that file instead, and the result is null. The
 * statement's process ends with the call.
 */
export async function runSql<T>(
  session: Session,
  { text, values = [], options }: { text: string; values?: SqlValues; options: SqlOptions },
  use: (table: Table, data: PeriodData) => Promise<T>,
): Promise<T | null> {
  const { out, timeLimit = '10m', maxMemoryMb = 2048 } = checkOptions(sqlFlags, options);
  if (typeof text !== 'string' || !valuesSchema.safeParse(values).success)
    throw new UsageError(
      'A statement is text, and its parameters are a list or an object of texts, numbers, booleans and nulls.',
    );
  const timeLimitMs = timeLimitOf(timeLimit);
  if (out !== undefined) await checkIsNotRead(out, fileRequestOf(options));

  const folder = await scratchOf(session.settings.home).create();
  const runner = new SqlRunner({ text, folder, memoryBytes: maxMemoryMb * 2 ** 20 }, timeLimitMs);
  const closers = [() => rm(folder, { recursive: true, force: true }), () => runner.close()];
  try {
    // A statement that cannot run is refused before any service is started.
    const names = await runner.call('names');
    const data = await openData(session, options, { readsRoutes: false, withSpares: true });
    closers.push(() => data.close());
    const { tables, notes } = await gatherTables(data, names, folder);
    await runner.call('prepare', tables, values);
    for (const note of notes) session.listener.say(note);
    try {
      if (out === undefined) return await use(await resultOf(runner), data);
      await writeResult(runner, folder, resolve(out));
      return null;
    } catch (error) {
      throw explained(error, data, names);
    }
  } finally {
    for (const close of closers.reverse()) await close();
  }
}

async function resultOf(runner: SqlRunner): Promise<Table> {
  const { columns = [] } = (await runner.call('next')) ?? {};
  // The first rows are fetched ahead, so that most failures come before anything is printed.
  let chunk = await runner.call('next');
  async function* rows(): AsyncGenerator<Row[]> {
    for (; chunk; chunk = await runner.call('next')) {
      yield chunk.rows.map((cells) => Object.fromEntries(columns.map((name, at) => [name, cells[at] ?? null])));
    }
  }
  return { columns, rows: rows(), count: () => runner.call('count') };
}

/** The file is made in the scratch folder, so that a statement that fails leaves no part of one. */
async function writeResult(runner: SqlRunner, folder: string, path: string): Promise<void> {
  const isParquet = extname(path).toLowerCase() === '.parquet';
  const made = isParquet ? await runner.call('toParquet') : join(folder, 'result.csv');
  if (!isParquet) await writeFile(made, csvChunks(await resultOf(runner)));
  await makeOutput(path, () => copyFile(made, path));
}
