import { copyFile, writeFile } from 'node:fs/promises';
import { extname, join, resolve as resolvePath } from 'node:path';
import * as z from 'zod';
import { resolve, valuesFor } from '../analysis/sql/compute.ts';
import { runStatement } from '../analysis/sql/run-statement.ts';
import { listTables } from '../analysis/sql/tables.ts';
import { csvChunks } from '../formats/export/table-text.ts';
import { UsageError } from '../model/errors.ts';
import { KINDS } from '../model/kinds.ts';
import type { PeriodData } from '../model/query/period-data.ts';
import {
  DEFAULT_LIMITS,
  type OpenStatement,
  type SqlValues,
  type StatementNames,
} from '../model/query/sql-statement.ts';
import { headerOf } from '../model/query/statement-header.ts';
import type { Table } from '../model/query/table.ts';
import { tableColumns } from '../model/records/clean-files.ts';
import { lettersOf } from '../model/records/spare-columns.ts';
import { makeOutput } from '../stores/disk/output.ts';
import type { Scratch } from '../stores/disk/scratch.ts';
import type { OpenPeriod } from '../stores/period-view.ts';
import { openStatement } from '../stores/sql/statement.ts';
import { scratchOf } from '../stores/stores.ts';
import { checkIsNotRead } from './local-files.ts';
import { checkOptions, sqlFlags, timeLimitOf } from './options.ts';
import { type DataOptions, openData } from './query.ts';
import { fileRequestOf } from './quick-look/options.ts';
import type { Session } from './session.ts';

export type SqlOptions = z.infer<typeof sqlFlags> & Omit<DataOptions, 'carrier'>;

const cell = z.union([z.string(), z.number(), z.boolean(), z.null()]);
const valuesSchema = z.union([z.array(cell), z.record(z.string(), cell)]);

const FOR_SQL = { readsRoutes: false, withSpares: true };

/** What `sql --tables` prints. */
export async function sqlTables(session: Session, options: SqlOptions): Promise<Table> {
  const data = await openData(session, options, FOR_SQL);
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
  const { out, timeLimit, maxMemoryMb } = checkOptions(sqlFlags, options);
  if (typeof text !== 'string' || !valuesSchema.safeParse(values).success)
    throw new UsageError(
      'A statement is text, and its parameters are a list or an object of texts, numbers, booleans and nulls.',
    );
  const limits = {
    timeLimitMs: timeLimit === undefined ? DEFAULT_LIMITS.timeLimitMs : timeLimitOf(timeLimit),
    memoryBytes: maxMemoryMb === undefined ? DEFAULT_LIMITS.memoryBytes : maxMemoryMb * 2 ** 20,
  };
  if (out !== undefined) await checkIsNotRead(out, fileRequestOf(options));

  const scratch = scratchOf(session.settings.home);
  // A statement that cannot run is refused before any service is started.
  const statement = await openStatement(scratch, { text }, limits);
  const stop = (): void => void statement.close();
  session.signal?.addEventListener('abort', stop);
  let data;
  try {
    const opened = (data = await openFor(session, options, text, statement.names));
    const ask = async (notes: string[]): Promise<T | null> => {
      for (const note of notes) session.listener.say(note);
      if (out === undefined) return use(await statement.result(), opened);
      await writeResult(statement, scratch, resolvePath(out));
      return null;
    };
    return await runStatement(data, statement, { ...withDefaults(text, statement, values, data), ask });
  } finally {
    session.signal?.removeEventListener('abort', stop);
    await statement.close();
    await data?.close();
  }
}

/** Reading a file's spare columns takes longer than all else, so a statement that names none is spared that. */
async function openFor(
  session: Session,
  options: SqlOptions,
  text: string,
  names: StatementNames,
): Promise<OpenPeriod> {
  const fields = Object.values(KINDS).flatMap((kind) => Object.keys(tableColumns(kind)));
  const derived = Object.values(KINDS).flatMap(({ derivedTables, zonedTimes }) =>
    [...Object.values(derivedTables), zonedTimes?.columns ?? {}].flatMap(Object.keys),
  );
  const aliases = [...text.matchAll(/\bAS\s+"?(\w+)/gi)].map(([, alias = '']) => alias);
  const notAmong = (known: string[]): string[] =>
    names.columns.filter((name) => !known.some((other) => other.toLowerCase() === name));
  const isPlain =
    !names.hasStar && names.parameters.length === 0 && notAmong([...fields, ...derived, ...aliases]).length === 0;
  if (!isPlain || !fileRequestOf(options)) return openData(session, options, FOR_SQL);

  // Only the files tell whether a name that looks like an alias is a column too.
  const data = await openData(session, options, { ...FOR_SQL, withSpares: false });
  const kind = KINDS[data.kind];
  const own = [
    ...Object.keys(tableColumns(kind)),
    ...names.tables.flatMap(({ name }) => Object.keys(kind.derivedTables[name] ?? {})),
  ];
  const headers = await data.headers();
  const stem = (name: string): string => lettersOf(name.replace(/_\d+$/, '')) || 'unnamed';
  if (!notAmong(own).some((name) => headers.some((header) => stem(header) === stem(name)))) return data;
  await data.close();
  return openData(session, options, FOR_SQL);
}

/** The file of a question or a check runs as it is. */
function withDefaults(
  text: string,
  { names }: OpenStatement,
  values: SqlValues,
  data: PeriodData,
): { values: SqlValues; columns?: string[] } {
  const { parameters } = headerOf(text);
  if (Object.keys(values).length > 0 || names.parameters.length === 0) return { values };
  const defaults = resolve(parameters, Object.fromEntries(parameters.map((each) => [each.name, each.default])), data);
  const month = data.months.length === 1 ? data.months[0] : undefined;
  return { ...defaults, values: valuesFor(names, { month, ...defaults.values }) };
}

/** The file is made in a scratch folder, so that a statement that fails leaves no part of one. */
function writeResult(statement: OpenStatement, scratch: Scratch, path: string): Promise<void> {
  return scratch.use(async (folder) => {
    const isParquet = extname(path).toLowerCase() === '.parquet';
    const made = isParquet ? await statement.toParquet() : join(folder, 'result.csv');
    if (!isParquet) await writeFile(made, csvChunks(await statement.result()));
    await makeOutput(path, () => copyFile(made, path));
  });
}
