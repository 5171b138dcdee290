import { createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { COUNT_COLUMN } from '../../model/network/network.ts';
import { AMOUNT_COLUMNS } from '../../model/records/clean-files.ts';
import { sqlFile, sqlName, sqlText } from '../../util/sql.ts';
import { printable } from '../refusals.ts';
import { sampleValues } from '../tables/columns.ts';
import { checkCellDecoded, isNumeric, type FileColumn, type FileTable, type TableRow } from '../tables/file-table.ts';
import { findDecimalMark, type DecimalMark } from '../values/numbers.ts';
import { parseCell, unwrap } from '../values/spellings.ts';
import { isDataError, type Database } from '../../duckdb/database.ts';
import type { Workspace } from '../workspace.ts';
import { mapsTotals } from './amounts.ts';
import { dateKeyColumns } from './date-key.ts';
import type { TablePlan } from './plan-table.ts';

/** Longer than any rule accepts, so that cutting a text never makes it valid. */
const MOST_TEXT = 100;
const MOST_REMEMBERED = 20_000;

export interface Cleaning extends TablePlan {
  table: FileTable;
  /** The name of the DuckDB table to fill. */
  into: string;
  onShare: (share: number) => void;
}

/**
 * Copies a table into DuckDB, row for row and in order, with the kind's clean columns, the mapping's extras, the date
 * keys, `fault` (why the row is rejected), `bad` (a bit for each column whose value was unreadable), `rounded` and
 * `usesReference`.
 *
 * The fast path has DuckDB read the file by itself, strictly. At anything out of the ordinary it gives up, and the
 * careful path reads row by row and spells the values plainly for DuckDB. The same rules then clean both.
 */
export async function cleanRows(
  cleaning: Cleaning,
  workspace: Workspace,
): Promise<{ guesses: string[]; repeated: number }> {
  const { table, mapping, into } = cleaning;
  const { mark, guesses } = decimalMarkOf(table, mapping.fileColumns);
  const direct = mark === '.' ? directQueryOf(table, mapping.fileColumns) : undefined;
  if (direct === undefined || !(await cleanDirectly(cleaning, direct, workspace)))
    await cleanCarefully(cleaning, mark, workspace);
  const { database } = workspace;
  const rows = await database.count(into);
  for (const amend of mapping.amendments) guesses.push(...(await amend(into, database)));
  return { guesses, repeated: rows - (await database.count(into)) };
}

/** DuckDB reads the table's own columns, and is told the values that hold for all rows. It cannot respell a value or work one out. */
function directQueryOf(table: FileTable, fileColumns: FileColumn[]): string | undefined {
  const own = fileColumns.filter(({ constant }) => constant === undefined);
  const query =
    own.length === 0 || own.some(({ respell, cellOf }) => respell ?? cellOf) ? undefined : table.direct?.(own);
  const constants = fileColumns.flatMap((column) => {
    if (column.constant === undefined) return [];
    const text = plainValue(column, column.constant, '.');
    return [`nullif(${sqlText(text)}, '')::${isNumeric(column) ? 'DOUBLE' : 'VARCHAR'} AS ${sqlName(column.name)}`];
  });
  return query && `SELECT ${['*', ...constants].join(', ')} FROM (${query})`;
}

function decimalMarkOf(table: FileTable, fileColumns: FileColumn[]): { mark: DecimalMark; guesses: string[] } {
  const numbers = fileColumns.filter(
    (column) => isNumeric(column) && column.spelling !== 'degrees' && !column.cellOf && table.holdsText(column.index),
  );
  const valuesOf = (areAmounts: boolean): string[] =>
    numbers.flatMap(({ name, index }) => (name in AMOUNT_COLUMNS === areAmounts ? sampleValues(table, index) : []));
  const { mark, inDoubt } = findDecimalMark(valuesOf(false), table.delimiter === ';' ? ',' : '.', valuesOf(true));
  if (mark === ',') return { mark, guesses: ['Numbers were read with a decimal comma.'] };
  if (mark === undefined && inDoubt) {
    return { mark, guesses: [`No number has decimals, so ${inDoubt} was read as ${inDoubt.replace(/[.,]/, '')}.`] };
  }
  // Semicolons come from the countries that group digits with a point.
  return { mark: mark ?? (table.delimiter === ';' ? undefined : '.'), guesses: [] };
}

async function cleanDirectly(cleaning: Cleaning, query: string, { database, signal }: Workspace): Promise<boolean> {
  try {
    const rows = await fill(cleaning, `SELECT *, NULL::VARCHAR AS broken FROM (${query})`, database, cleaning.onShare);
    // Counted apart from DuckDB, so a line that it skipped or merged cannot go unnoticed.
    return rows === cleaning.table.size;
  } catch (error) {
    signal?.throwIfAborted();
    if (isDataError(error)) return false;
    throw error;
  }
}

async function cleanCarefully(cleaning: Cleaning, mark: DecimalMark, workspace: Workspace): Promise<void> {
  const { table, mapping, onShare } = cleaning;
  const spellers = mapping.fileColumns.map((column) =>
    spellerOf(table, column, table.holdsText(column.index) ? mark : '.'),
  );
  const noCells = ','.repeat(spellers.length);
  let count = 0;
  async function* plainRows(): AsyncGenerator<string> {
    for await (const batch of table.rows()) {
      let text = '';
      for (const row of batch) {
        if (row.fault) text += csvText(row.fault) + noCells;
        else for (const spell of spellers) text += spell(row);
        text += '\n';
      }
      count += batch.length;
      if (table.size) onShare(0.8 * Math.min(1, count / table.size));
      yield text;
    }
  }
  const path = workspace.scratchFile('csv');
  await pipeline(plainRows, createWriteStream(path), { signal: workspace.signal });
  const types = mapping.fileColumns.map(
    (column) => `${sqlName(column.name)}: '${isNumeric(column) ? 'DOUBLE' : 'VARCHAR'}'`,
  );
  const query = `FROM read_csv(${sqlFile(path)}, auto_detect = false, header = false, delim = ',', quote = '"',
    escape = '"', hive_partitioning = false, buffer_size = 8388608, columns = {broken: 'VARCHAR', ${types.join(', ')}})`;
  const cleaned = await fill(cleaning, query, workspace.database, (share) => onShare(0.8 + 0.2 * share));
  if (cleaned !== count) throw new Error(`${table.name}: ${count} rows were read but ${cleaned} were cleaned.`);
  await rm(path);
}

const csvText = (text: string): string => `"${printable(text.slice(0, MOST_TEXT)).replaceAll('"', '""')}"`;

/** A cell as DuckDB can read it. */
function plainValue({ spelling, respell }: FileColumn, cell: string, mark: DecimalMark): string {
  const text = respell ? respell(unwrap(cell)) : cell;
  if (spelling === 'text' || spelling === 'date') return unwrap(text);
  const number = parseCell(text, spelling, mark);
  return number === null ? '' : String(number ?? Infinity);
}

/** Gives a row's value after a comma. A column has few distinct values, so each is worked out once. */
function spellerOf(table: FileTable, column: FileColumn, mark: DecimalMark): (row: TableRow) => string {
  const spell = (cell: string): string => (isNumeric(column) ? String : csvText)(plainValue(column, cell, mark));
  const known = new Map<string, string>();
  return (row) => {
    const cell = column.constant ?? column.cellOf?.(row.cells) ?? row.cells[column.index] ?? '';
    let plain = known.get(cell);
    if (plain === undefined) {
      if (!column.mayBeGarbled) checkCellDecoded(table, row, column.index);
      plain = `,${spell(cell)}`;
      if (known.size >= MOST_REMEMBERED) known.clear();
      // A slice of a longer text keeps all of that text alive, and a copy does not.
      if (cell.length <= MOST_TEXT) known.set(structuredClone(cell), structuredClone(plain));
    }
    return plain;
  };
}

async function fill(
  { kind, mapping, into }: Cleaning,
  query: string,
  database: Database,
  onShare: (share: number) => void,
): Promise<number> {
  const names = Object.keys(kind.columns);
  const ruled = names.flatMap((name, bit) => (mapping.rules[name] ? [{ name, bit, ...mapping.rules[name] }] : []));
  const clean = (name: string): string => sqlName(`clean ${name}`);
  const values = ruled.map(
    ({ name, value, dated }) => `(${value})::${dated ? 'DOUBLE' : (kind.columns[name] ?? '')} AS ${clean(name)}`,
  );
  const bad = ruled.map(
    ({ name, bit, given }) => `(${clean(name)} IS NULL AND (${given}) IS TRUE)::INTEGER * ${1n << BigInt(bit)}`,
  );
  const rounded = ruled.flatMap((rule) =>
    rule.rounded ? [`(${clean(rule.name)} IS NOT NULL AND ${rule.rounded})`] : [],
  );
  const faults = kind.required.map((name) => `WHEN ${clean(name)} IS NULL THEN ${sqlText(`it has no usable ${name}`)}`);
  if (mapsTotals(mapping))
    faults.push(`WHEN ${clean(COUNT_COLUMN)} IS NULL THEN 'its count is not a whole number from 0'`);
  const stepped = ruled
    .flatMap(({ steps = [] }) => steps)
    .reduce((from, step) => `SELECT *, ${step} FROM (${from})`, query);
  const columns = [
    ...ruled.map(({ name }) => `${clean(name)} AS ${sqlName(name)}`),
    ...Object.entries({ ...mapping.extras, ...mapping.working }).map(([name, value]) => `${value} AS ${sqlName(name)}`),
    ...dateKeyColumns(mapping.fileColumns),
  ];
  const select = `
    SELECT ${columns.join(', ')},
      CASE WHEN broken IS NOT NULL THEN broken ${faults.join(' ')} END AS fault,
      (${bad.join(' + ')})::BIGINT AS bad,
      ${[...rounded, 'false'].join(' OR ')} AS rounded,
      ${mapping.usesReference ?? 'false'} AS usesReference
    FROM (SELECT *, ${values.join(', ')} FROM (${stepped}))`;
  await database.execute(`CREATE OR REPLACE TABLE ${into} AS ${select}`, onShare);
  return database.count(into);
}
