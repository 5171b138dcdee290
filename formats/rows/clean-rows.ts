import { createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { COUNT_COLUMN } from '../../model/network/network.ts';
import { AMOUNT_COLUMNS } from '../../model/records/clean-files.ts';
import { allEnded } from '../../util/async.ts';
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
import { SpareFile } from './spare-rows.ts';
import { GARBLED } from './spare-types.ts';

/** Longer than any rule accepts, so that cutting a text never makes it valid. */
const MOST_TEXT = 100;
/** Over all columns of a table. */
const MOST_REMEMBERED = 600_000;
const BUFFER_BYTES = 8 * 2 ** 20;

export interface Cleaning extends TablePlan {
  table: FileTable;
  /** The name of the DuckDB table to fill. */
  into: string;
  /** Lets the rows lose their order, and with it their line numbers. DuckDB then has the memory to read with several threads. */
  inAnyOrder?: boolean;
  onShare: (share: number) => void;
}

/**
 * Copies a table into DuckDB, row for row and in order, with the kind's clean columns, the mapping's extras, the date
 * keys, `fault` (why the row is rejected), `bad` (a bit for each column whose value was unreadable), `rounded` and
 * `usesReference`. The spare columns go to a file.
 *
 * The fast path has DuckDB read the file by itself, strictly. At anything out of the ordinary it gives up, and the
 * careful path reads row by row and spells the values plainly for DuckDB. The same rules then clean both.
 */
export async function cleanRows(
  cleaning: Cleaning,
  workspace: Workspace,
): Promise<{ guesses: string[]; repeated: number; spares: SpareFile }> {
  const { table, mapping, into } = cleaning;
  const { mark, guesses } = decimalMarkOf(table, mapping.fileColumns);
  const spares = new SpareFile(workspace.skipsSpares ? [] : cleaning.spares.kept, table, workspace);
  if (mark !== '.' || !(await cleanDirectly(cleaning, spares, workspace)))
    await cleanCarefully(cleaning, spares, mark, workspace);
  const { database } = workspace;
  const rows = (spares.size = await database.count(into));
  for (const amend of mapping.amendments) guesses.push(...(await amend(into, database)));
  return { guesses, repeated: rows - (await database.count(into)), spares };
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

async function cleanDirectly(cleaning: Cleaning, spares: SpareFile, { database, signal }: Workspace): Promise<boolean> {
  const { table, mapping, onShare } = cleaning;
  const query = directQueryOf(table, mapping.fileColumns);
  const ofSpares = spares.inputs.length > 0 ? directQueryOf(table, spares.inputs) : '';
  if (query === undefined || ofSpares === undefined) return false;
  try {
    // Each statement keeps the rows in order with one thread, so the two run side by side.
    const written = [
      fill(cleaning, `SELECT *, NULL::VARCHAR AS broken FROM (${query})`, database, onShare),
      ...(ofSpares ? [spares.write(ofSpares)] : []),
    ];
    await allEnded(written);
    // Counted apart from DuckDB, so a line that it skipped or merged cannot go unnoticed.
    return (await Promise.all(written)).every((rows) => rows === table.size);
  } catch (error) {
    signal?.throwIfAborted();
    if (isDataError(error)) return false;
    throw error;
  }
}

async function cleanCarefully(
  cleaning: Cleaning,
  spares: SpareFile,
  mark: DecimalMark,
  workspace: Workspace,
): Promise<void> {
  const { table, mapping, onShare } = cleaning;
  const fileColumns = [...mapping.fileColumns, ...spares.inputs];
  const spellers = fileColumns.map((column) =>
    spellerOf(
      table,
      column,
      table.holdsText(column.index) ? mark : '.',
      MOST_REMEMBERED / Math.max(30, fileColumns.length),
    ),
  );
  const noCells = ','.repeat(spellers.length);
  let [count, longest] = [0, 0];
  async function* plainRows(): AsyncGenerator<string> {
    for await (const batch of table.rows()) {
      let text = '';
      for (const row of batch) {
        const line = row.fault ? csvText(row.fault) + noCells : spellers.map((spell) => spell(row)).join('');
        longest = Math.max(longest, line.length);
        text += `${line}\n`;
      }
      count += batch.length;
      if (table.size) onShare(0.8 * Math.min(1, count / table.size));
      yield text;
    }
  }
  const path = workspace.scratchFile('csv');
  await pipeline(plainRows, createWriteStream(path), { signal: workspace.signal });
  const types = fileColumns.map((column) => `${sqlName(column.name)}: '${isNumeric(column) ? 'DOUBLE' : 'VARCHAR'}'`);
  const query = `FROM read_csv(${sqlFile(path)}, auto_detect = false, header = false, delim = ',', quote = '"',
    escape = '"', hive_partitioning = false, buffer_size = ${Math.max(BUFFER_BYTES, 8 * longest)},
    max_line_size = ${Math.max(BUFFER_BYTES / 4, 4 * longest)}, columns = {broken: 'VARCHAR', ${types.join(', ')}})`;
  const filling = fill(cleaning, query, workspace.database, (share) => onShare(0.8 + 0.2 * share));
  await allEnded([filling, ...(spares.inputs.length > 0 ? [spares.write(query)] : [])]);
  const cleaned = await filling;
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
function spellerOf(
  table: FileTable,
  column: FileColumn,
  mark: DecimalMark,
  mostKnown: number,
): (row: TableRow) => string {
  const spell = (cell: string): string => {
    const value = plainValue(column, cell, mark);
    if (!column.isSpare) return isNumeric(column) ? value : csvText(value);
    return table.decoding?.isGarbled(cell) ? GARBLED : value && `"${value.replaceAll('"', '""')}"`;
  };
  const known = new Map<string, string>();
  return (row) => {
    const cell = column.constant ?? column.cellOf?.(row.cells) ?? row.cells[column.index] ?? '';
    let plain = known.get(cell);
    if (plain === undefined) {
      if (!column.mayBeGarbled && !column.isSpare) checkCellDecoded(table, row, column.index);
      plain = `,${spell(cell)}`;
      if (known.size >= mostKnown) known.clear();
      // A slice of a longer text keeps all of that text alive, and a copy does not.
      if (cell.length <= MOST_TEXT) known.set(structuredClone(cell), structuredClone(plain));
    }
    return plain;
  };
}

async function fill(
  { kind, mapping, into, inAnyOrder = false }: Cleaning,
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
  const keepOrder = (keeps: boolean): Promise<number> =>
    database.execute(`SET preserve_insertion_order = ${String(keeps)}`);
  const create = (): Promise<number> => database.execute(`CREATE OR REPLACE TABLE ${into} AS ${select}`, onShare);
  await keepOrder(!inAnyOrder);
  await (inAnyOrder ? create() : database.withOneThread(create)).finally(() => keepOrder(true));
  return database.count(into);
}
