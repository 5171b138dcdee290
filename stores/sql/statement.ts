import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import {
  DEFAULT_LIMITS,
  type OpenStatement,
  type StatementLimits,
  type StatementSource,
} from '../../model/query/sql-statement.ts';
import { chunksOf, type Row, type Table } from '../../model/query/table.ts';
import { mapLimited, once } from '../../util/async.ts';
import type { Scratch } from '../disk/scratch.ts';
import { packageFile, SqlRunner } from './runner.ts';
import { UserSql } from './user-sql.ts';

type Runner = Pick<SqlRunner, 'call' | 'close'>;

/** The same as for a scan. */
const BUILT_IN_MEMORY = 512 * 2 ** 20;

export function builtInText(name: string): Promise<string> {
  return readFile(packageFile(`data/questions/${name}.sql`), 'utf8');
}

/** Throws for a text that is not one statement that only reads. The caller closes it. */
export async function openStatement(
  scratch: Scratch,
  source: StatementSource,
  { timeLimitMs, memoryBytes }: StatementLimits = DEFAULT_LIMITS,
): Promise<OpenStatement> {
  const folder = await scratch.create();
  const runner =
    'text' in source
      ? new SqlRunner({ text: source.text, folder, memoryBytes }, timeLimitMs)
      : await inThisProcess(source.builtIn, folder);
  const close = once(async () => {
    await runner.close();
    await rm(folder, { recursive: true, force: true });
  });
  const names = await runner.call('names').catch(async (error: unknown) => {
    await close();
    throw error;
  });
  return {
    names,
    async prepare({ sources, results }, values) {
      const written = await mapLimited([...results.entries()], 1, async ([at, { table, ...result }]) => {
        const path = join(folder, `${at}.json`);
        await writeFile(path, jsonLines(table));
        return { ...result, path };
      });
      await runner.call('prepare', { sources, results: written }, values);
    },
    check: () => runner.call('check'),
    result: () => resultOf(runner, close),
    toParquet: () => runner.call('toParquet'),
    close,
  };
}

/** A built-in statement needs no fence, and a process would add a fifth of a second to each. */
async function inThisProcess(name: string, folder: string): Promise<Runner> {
  const statement = await UserSql.open(await builtInText(name), folder, BUILT_IN_MEMORY);
  const call = (method: keyof UserSql, ...args: never[]): Promise<unknown> =>
    (statement[method] as (...given: never[]) => Promise<unknown>).apply(statement, args);
  return { call: call as Runner['call'], close: () => statement.close() };
}

async function* jsonLines(table: Table): AsyncGenerator<string> {
  for await (const rows of chunksOf(table)) yield rows.map((row) => `${JSON.stringify(row)}\n`).join('');
}

async function resultOf(runner: Runner, close: () => Promise<void>): Promise<Table> {
  const { columns = [], types = [] } = (await runner.call('next')) ?? {};
  // The first rows are fetched ahead, so that most failures come before anything is printed.
  let chunk = await runner.call('next');
  let size = 0;
  async function* rows(): AsyncGenerator<Row[]> {
    for (; chunk; chunk = await runner.call('next')) {
      size += chunk.rows.length;
      yield chunk.rows.map((cells) => Object.fromEntries(columns.map((name, at) => [name, cells[at] ?? null])));
    }
    await close();
  }
  return {
    columns,
    types: Object.fromEntries(columns.map((name, at) => [name, types[at] ?? ''])),
    rows: rows(),
    count: async () => (chunk ? runner.call('count') : size),
  };
}
