import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { text as textOf } from 'node:stream/consumers';
import type { Command } from 'commander';
import type { SqlOptions } from '../../client/sql.ts';
import { messageOf, UsageError } from '../../model/errors.ts';
import { aNumber, type CommonFlags, define, withCommon, withFiles, withPeriod } from '../flags.ts';
import { inSession } from '../in-session.ts';
import { print } from '../output/print.ts';
import { printable, write } from '../output/terminal.ts';

type Flags = CommonFlags & SqlOptions & { file?: string[]; tables?: boolean };

export function sql(program: Command): void {
  const command = define(
    program,
    'sql [statement]',
    'Run a SQL statement, given as text, as a .sql file or on standard input',
    `sql 'SELECT carrier, avg(taxiOut) AS minutes FROM flights GROUP BY ALL ORDER BY minutes DESC'`,
    'sql worst.sql --period 2024 --out worst.parquet',
    'sql --tables --file On_Time_2024_1.zip',
  )
    .option('--tables', 'list the tables and their columns')
    .option('--out <file>', 'write the rows to this .csv or .parquet file')
    .option('--time-limit <duration>', 'how long the statement may work (default: 10m)')
    .option('--max-memory-mb <n>', 'how much memory it may take (default: 2048)', aNumber);
  withFiles(withCommon(withPeriod(command))).action((given: string | undefined, flags: Flags) =>
    inSession(flags, async (session) => {
      const { runSql, sqlTables } = await import('../../client/sql.ts');
      if (flags.tables) return print(await sqlTables(session, flags), flags.format, Infinity);
      // --file takes every word that follows it, and so also a statement that comes last.
      const { file = [] } = flags;
      const isTaken =
        given === undefined &&
        file.length > 1 &&
        /\.sql$|^\W*(select|from|with|describe|summarize)\s/i.test(file.at(-1) ?? '');
      const text = await statementOf(isTaken ? file.pop() : given);
      await runSql(session, { text, options: flags }, (table) => print(table, flags.format));
      if (flags.out !== undefined) await write(`${printable(resolve(flags.out))}\n`);
    }),
  );
}

async function statementOf(given: string | undefined): Promise<string> {
  if (given === undefined && process.stdin.isTTY)
    throw new UsageError(
      "Give a statement, as in: flightgraph sql 'SELECT count(*) FROM flights'. --tables lists the tables.",
    );
  if (given === undefined || given === '-') return textOf(process.stdin);
  if (!/^[^\n]+\.sql$/i.test(given)) return given;
  const bytes = await readFile(given).catch((error: unknown) => {
    throw new UsageError(`${given} cannot be read (${messageOf(error)}).`);
  });
  return new TextDecoder().decode(bytes);
}
