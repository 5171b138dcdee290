import { createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { sqlFile, sqlName, sqlText } from '../../util/sql.ts';
import { isDataError } from '../database.ts';
import type { Job } from '../job.ts';
import { printable } from '../refusals.ts';
import { sampleValues } from '../tables/columns.ts';
import { isNumeric, type Input, type Table } from '../tables/table.ts';
import { findDecimalMark, type DecimalMark } from '../values/numbers.ts';
import { parseCell, unwrap } from '../values/spellings.ts';
import { dateKeyColumns } from './date-key.ts';
import type { Plan, RowKind } from './kind.ts';

/** Longer than any rule accepts, so that cutting a text never makes it valid. */
const MOST_TEXT = 100;
const MOST_REMEMBERED = 20_000;

export interface Staging {
  table: Table;
  kind: RowKind;
  plan: Plan;
  /** The name of the DuckDB table to fill. */
  into: string;
  onShare: (share: number) => void;
}

/**
 * Copies a table into DuckDB, row for row and in order, with the kind's clean columns, the plan's extras, the date
 * keys, `fault` (why the row is rejected), `bad` (a bit for each column whose value was unreadable) and `rounded`.
 *
 * The fast path has DuckDB read the file by itself, strictly. At anything out of the ordinary it gives up, and the
 * careful path reads row by row and spells the values plainly for DuckDB. The same rules then clean both.
 */
export async function stage(staging: Staging, job: Job): Promise<{ guesses: string[] }> {
  const { table, plan } = staging;
  const { mark, guesses } = decimalMarkOf(table, plan.inputs);
  const direct = mark === '.' ? table.direct?.(plan.inputs) : undefined;
  if (direct === undefined || !(await stageDirectly(staging, direct, job))) await stageCarefully(staging, mark, job);
  return { guesses };
}

function decimalMarkOf(table: Table, inputs: Input[]): { mark: DecimalMark; guesses: string[] } {
  const numbers = inputs.filter(
    (input) => isNumeric(input) && input.spelling !== 'degrees' && table.holdsText(input.index),
  );
  const { mark, inDoubt } = findDecimalMark(
    numbers.flatMap(({ index }) => sampleValues(table, index)),
    table.delimiter === ';' ? ',' : '.',
  );
  if (mark === ',') return { mark, guesses: ['Numbers were read with a decimal comma.'] };
  if (mark === undefined && inDoubt) {
    return { mark, guesses: [`No number has decimals, so ${inDoubt} was read as ${inDoubt.replace(/[.,]/, '')}.`] };
  }
  // Semicolons come from the countries that group digits with a point.
  return { mark: mark ?? (table.delimiter === ';' ? undefined : '.'), guesses: [] };
}

async function stageDirectly(staging: Staging, source: string, { database, signal }: Job): Promise<boolean> {
  try {
    const rows = await fill(staging, `SELECT *, NULL::VARCHAR AS broken FROM (${source})`, database, staging.onShare);
    // Counted apart from DuckDB, so a line that it skipped or merged cannot go unnoticed.
    return rows === staging.table.size;
  } catch (error) {
    signal?.throwIfAborted();
    if (isDataError(error)) return false;
    throw error;
  }
}

async function stageCarefully(staging: Staging, mark: DecimalMark, job: Job): Promise<void> {
  const { table, plan, onShare } = staging;
  const spellers = plan.inputs.map((input) => spellerOf(input, table.holdsText(input.index) ? mark : '.'));
  const noCells = ','.repeat(spellers.length);
  let count = 0;
  async function* plainRows(): AsyncGenerator<string> {
    for await (const batch of table.rows()) {
      let text = '';
      for (const { cells, fault } of batch) {
        if (fault) text += csvText(fault) + noCells;
        else for (const spell of spellers) text += spell(cells);
        text += '\n';
      }
      count += batch.length;
      if (table.size) onShare(0.8 * Math.min(1, count / table.size));
      yield text;
    }
  }
  const path = job.scratchFile('csv');
  await pipeline(plainRows, createWriteStream(path), { signal: job.signal });
  const types = plan.inputs.map((input) => `${sqlName(input.name)}: '${isNumeric(input) ? 'DOUBLE' : 'VARCHAR'}'`);
  const source = `FROM read_csv(${sqlFile(path)}, auto_detect = false, header = false, delim = ',', quote = '"',
    escape = '"', hive_partitioning = false, buffer_size = 8388608, columns = {broken: 'VARCHAR', ${types.join(', ')}})`;
  const staged = await fill(staging, source, job.database, (share) => onShare(0.8 + 0.2 * share));
  if (staged !== count) throw new Error(`${table.name}: ${count} rows were read but ${staged} were staged.`);
  await rm(path);
}

const csvText = (text: string): string => `"${printable(text.slice(0, MOST_TEXT)).replaceAll('"', '""')}"`;

/** Gives a row's value after a comma. A column has few distinct values, so each is worked out once. */
function spellerOf({ index, spelling }: Input, mark: DecimalMark): (cells: string[]) => string {
  const spell = (cell: string): string => {
    if (spelling === 'text' || spelling === 'date') return csvText(unwrap(cell));
    const number = parseCell(cell, spelling, mark);
    return number === null ? '' : String(number ?? Infinity);
  };
  const known = new Map<string, string>();
  return (cells) => {
    const cell = cells[index] ?? '';
    let plain = known.get(cell);
    if (plain === undefined) {
      plain = `,${spell(cell)}`;
      if (known.size >= MOST_REMEMBERED) known.clear();
      // A slice of a longer text keeps all of that text alive, and a copy does not.
      if (cell.length <= MOST_TEXT) known.set(structuredClone(cell), structuredClone(plain));
    }
    return plain;
  };
}

async function fill(
  { kind, plan, into }: Staging,
  source: string,
  database: Job['database'],
  onShare: (share: number) => void,
): Promise<number> {
  const names = Object.keys(kind.columns);
  const ruled = names.flatMap((name, bit) => (plan.rules[name] ? [{ name, bit, ...plan.rules[name] }] : []));
  const clean = (name: string): string => sqlName(`clean ${name}`);
  const values = ruled.map(
    ({ name, value, dated }) => `(${value})::${dated ? 'DOUBLE' : (kind.columns[name] ?? '')} AS ${clean(name)}`,
  );
  const bad = ruled.map(
    ({ name, bit, given }) => `(${clean(name)} IS NULL AND (${given}) IS TRUE)::INTEGER * ${2 ** bit}`,
  );
  const rounded = ruled.flatMap((rule) =>
    rule.rounded ? [`(${clean(rule.name)} IS NOT NULL AND ${rule.rounded})`] : [],
  );
  const faults = kind.required.map((name) => `WHEN ${clean(name)} IS NULL THEN ${sqlText(`it has no usable ${name}`)}`);
  const stepped = ruled
    .flatMap(({ steps = [] }) => steps)
    .reduce((from, step) => `SELECT *, ${step} FROM (${from})`, source);
  const columns = [
    ...ruled.map(({ name }) => `${clean(name)} AS ${sqlName(name)}`),
    ...Object.entries(plan.extras).map(([name, value]) => `${value} AS ${sqlName(name)}`),
    ...dateKeyColumns(plan.inputs),
  ];
  const select = `
    SELECT ${columns.join(', ')},
      CASE WHEN broken IS NOT NULL THEN broken ${faults.join(' ')} END AS fault,
      ${bad.join(' + ')} AS bad,
      ${[...rounded, 'false'].join(' OR ')} AS rounded
    FROM (SELECT *, ${values.join(', ')} FROM (${stepped}))`;
  await database.run(`CREATE OR REPLACE TABLE ${into} AS ${select}`, onShare);
  return database.count(into);
}
