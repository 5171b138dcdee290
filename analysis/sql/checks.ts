import { FlightgraphError } from '../../model/errors.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import type { OpenStatement } from '../../model/query/sql-statement.ts';
import { headerOf } from '../../model/query/statement-header.ts';
import { chunksOf, type Row } from '../../model/query/table.ts';
import type { Check } from '../../model/records/steps.ts';
import { mapLimited } from '../../util/async.ts';
import { counted } from '../../util/words.ts';
import { resolve, valuesFor } from './compute.ts';
import { runStatement } from './run-statement.ts';

const ROWS_SHOWN = 3;
const LONGEST_ROW = 200;
const LONGEST_ERROR = 500;

/** How one check came out on one month. */
export type CheckRow = {
  month: string;
  check: string;
  result: 'passed' | 'failed' | 'warned' | 'skipped';
  /** Null if it did not run to its end. */
  rows: number | null;
  /** A sentence, unless it passed. */
  message: string | null;
};

/** Gives a check's statement the tables of a period of one month, and asks it for something. */
export async function askCheck<Result>(
  data: PeriodData,
  { text }: Check,
  ask: (statement: OpenStatement) => Promise<Result>,
): Promise<Result> {
  const { parameters } = headerOf(text);
  const defaults = Object.fromEntries(parameters.map(({ name, default: preset }) => [name, preset]));
  const { values, columns } = resolve(parameters, defaults, data);
  const statement = await data.statement({ text });
  try {
    const given = valuesFor(statement.names, { ...values, month: data.months[0] });
    return await runStatement(data, statement, { values: given, columns, ask: () => ask(statement) });
  } finally {
    await statement.close();
  }
}

/** A check that cannot run has not passed. Only a service's failure is thrown. */
export function runChecks(data: PeriodData, checks: readonly Check[], onDone?: () => void): Promise<CheckRow[]> {
  const [month = ''] = data.months;
  return mapLimited(checks, 1, async (check): Promise<CheckRow> => {
    const { marks } = headerOf(check.text);
    const row = { month, check: check.name, result: marks.includes('warn') ? 'warned' : 'failed', rows: null } as const;
    if (marks.includes('whole-months') && data.partialMonths.length > 0)
      return {
        ...row,
        result: 'skipped',
        message: `The check ${check.name} is for whole months, and ${month} is partial.`,
      };
    try {
      const { size, first } = await askCheck(data, check, firstRows);
      if (size === 0) return { ...row, result: 'passed', rows: 0, message: null };
      const shown = first.map((each) => cut(JSON.stringify(each), LONGEST_ROW)).join(', ');
      const message = `The check ${check.name} found ${counted(size, 'row')} in ${month}${size > first.length ? ', such as' : ':'} ${shown}.`;
      return { ...row, rows: size, message };
    } catch (error) {
      if (!(error instanceof FlightgraphError)) throw error;
      const cause = cut(error.message.replace(/\s*LINE \d+:[^]*?\^/, '').replace(/\s+/g, ' '), LONGEST_ERROR);
      return {
        ...row,
        message: `The check ${check.name} could not run on ${month}: ${cause.replace(/[^.?!]$/, '$&.')}`,
      };
    } finally {
      onDone?.();
    }
  });
}

const cut = (text: string, longest: number): string => (text.length > longest ? `${text.slice(0, longest)}…` : text);

async function firstRows(statement: OpenStatement): Promise<{ size: number; first: Row[] }> {
  const table = await statement.result();
  for await (const rows of chunksOf(table)) {
    if (rows.length > 0) return { first: rows.slice(0, ROWS_SHOWN), size: (await table.count?.()) ?? rows.length };
  }
  return { size: 0, first: [] };
}
