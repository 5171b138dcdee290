// The tables that a statement can name: the single rows, and every analysis that needs no argument.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { analysesOf } from '../../analysis/catalog.ts';
import { checkParameters } from '../../analysis/running/parameters.ts';
import { prepareAnalysis } from '../../analysis/running/prepare.ts';
import { mixtureNotes } from '../../analysis/running/requirements.ts';
import { jsonChunks } from '../../formats/export/table-text.ts';
import { describeMonths } from '../../model/calendar/month.ts';
import { FlightgraphError, UnsupportedError, UsageError } from '../../model/errors.ts';
import { KINDS } from '../../model/kinds.ts';
import { COUNT_COLUMN } from '../../model/network/network.ts';
import { type Analysis, declaredColumns } from '../../model/query/analysis.ts';
import { jsonTypeOf, type ResultColumn } from '../../model/query/columns.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import type { NamedTable, StatementNames } from '../../model/query/sql-statement.ts';
import type { Table } from '../../model/query/table.ts';
import { tableColumns } from '../../model/records/clean-files.ts';
import { nullNotes, type PeriodSpare, unreadProblem, whyText } from '../../model/records/spare-columns.ts';
import type { OpenPeriod } from '../../stores/period-view.ts';
import { ANALYSES_SCHEMA, type SqlTables } from '../../stores/scans/user-sql.ts';
import { suggest } from '../../util/suggest.ts';

const SQL_TYPES = { string: 'VARCHAR', integer: 'BIGINT', number: 'DOUBLE', boolean: 'BOOLEAN' };

const MONTH_MEANING = 'The month that the row was loaded in, as YYYY-MM';

/** A name with a hyphen would need quotes. */
const tableName = ({ name }: Analysis): string => name.replaceAll('-', '_');

function analysesIn({ kind, additions }: PeriodData): Analysis[] {
  return analysesOf(kind, additions).filter(({ parameters }) => !parameters.some(({ required }) => required));
}

function columnsOf(analysis: Analysis, data: PeriodData): [name: string, column: ResultColumn, type: string][] {
  return Object.entries(declaredColumns(analysis, checkParameters(analysis, {}), data.kind))
    .filter(([, { needs }]) => needs === undefined || data.columns.has(needs))
    .map(([name, column]) => [name, column, SQL_TYPES[jsonTypeOf(column.type)]]);
}

/** What `sql --tables` prints. Of the single rows, it lists only the columns that have a value in the period. */
export function listTables(data: PeriodData): Table {
  const { kind } = data;
  const meanings: Record<string, string | undefined> = { month: MONTH_MEANING, ...KINDS[kind].meanings };
  const own = Object.entries(tableColumns(KINDS[kind]))
    .filter(([column]) => ['month', COUNT_COLUMN].includes(column) || data.columns.has(column))
    .map(([column, type]) => ({ table: kind, column, type, meaning: meanings[column] ?? null }));
  const spare = data.spares.map((each) => ({
    table: kind,
    column: each.name,
    type: each.type,
    meaning: meaningOf(each),
  }));
  const computed = analysesIn(data).flatMap((analysis) => {
    const table = analysis.name === kind ? `${ANALYSES_SCHEMA}.${kind}` : tableName(analysis);
    return columnsOf(analysis, data).map(([column, { label }, type]) => ({ table, column, type, meaning: label }));
  });
  return { columns: ['table', 'column', 'type', 'meaning'], rows: [...own, ...spare, ...computed] };
}

function meaningOf(spare: PeriodSpare): string {
  const { header = spare.name, unreadIn } = spare;
  const origin = header === '' ? 'A column of the files that has no header.' : `The files' column ${header}.`;
  return [
    origin,
    whyText(spare),
    unreadIn.length > 0 && `Needs \`flightgraph upgrade\` for ${describeMonths(unreadIn)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

const isNamed = ({ name }: PeriodSpare, { columns }: StatementNames): boolean => columns.includes(name.toLowerCase());

/**
 * The spare columns that would give a partial answer. The statement's table lacks them, so that DuckDB decides whether a name
 * means one of them or something else, such as an alias.
 */
const withheldFrom = (data: PeriodData, names: StatementNames): PeriodSpare[] =>
  data.spares.filter((spare) => spare.unreadIn.length > 0 && isNamed(spare, names));

/** The error of a statement, with what the months say about the columns that it names. */
export function explained(error: unknown, data: PeriodData, names: StatementNames): unknown {
  if (!(error instanceof FlightgraphError)) return error;
  const unread = withheldFrom(data, names).filter(({ name }) =>
    error.message.toLowerCase().includes(`"${name.toLowerCase()}"`),
  );
  if (unread.length > 0) return new UnsupportedError(unread.map(unreadProblem).join(' '));
  const remarks = data.spares.flatMap((spare) => (isNamed(spare, names) ? (whyText(spare) ?? []) : []));
  error.message = [error.message, ...remarks].join('\n');
  return error;
}

/** Fetches the files, and computes the analyses, that a statement names. `notes` are what its reader should know. */
export async function gatherTables(
  data: OpenPeriod,
  names: StatementNames,
  folder: string,
): Promise<{ tables: SqlTables; notes: string[] }> {
  const { tables, columns } = names;
  const isRows = ({ schema, name }: NamedTable): boolean => name === data.kind && ['', 'main'].includes(schema);
  const wanted = new Map<Analysis, Set<string>>();
  for (const table of tables.filter((each) => !isRows(each))) {
    const analysis = findTable(table, data);
    wanted.set(analysis, (wanted.get(analysis) ?? new Set<string>()).add(table.schema || 'main'));
  }

  const gathered: SqlTables = { results: [] };
  const notes: string[] = [];
  for (const [analysis, schemas] of wanted) {
    const [name, path] = [tableName(analysis), join(folder, `${gathered.results.length}.json`)];
    const result = await prepareAnalysis(analysis.name, {}, data.additions)(data);
    await writeFile(path, jsonChunks(result));
    const types = Object.fromEntries(columnsOf(analysis, data).map(([column, , type]) => [column, type]));
    gathered.results.push(...[...schemas].map((schema) => ({ schema, name, path, types })));
    notes.push(...(result.notes ?? []));
  }
  if (tables.some(isRows)) {
    const withheld = withheldFrom(data, names);
    const spares = data.spares.filter((spare) => !withheld.includes(spare));
    gathered.rows = { kind: data.kind, files: await data.files(), spares };
    notes.push(...(await notesOnRows(data, columns)), ...notesOnSpares(spares, names));
  }
  return { tables: gathered, notes: [...new Set(notes)] };
}

function findTable({ schema, name, place }: NamedTable, data: PeriodData): Analysis {
  const analyses = analysesIn(data);
  const found = analyses.find((analysis) => tableName(analysis) === name);
  if (found && ['', 'main', ANALYSES_SCHEMA].includes(schema)) return found;
  const needy = analysesOf(data.kind, data.additions).some((analysis) => analysis.name === name) && !found;
  const remedy = needy
    ? `That analysis needs an argument, so run \`flightgraph query ${name}\`.`
    : suggest(
        name,
        analyses.map(tableName),
        `The single rows are in ${data.kind}, and \`flightgraph sql --tables\` lists all.`,
      );
  throw new UsageError(`There is no table ${schema ? `${schema}.` : ''}${name}, at ${place}. ${remedy}`);
}

/** A sum over a column that some months lack is of the others alone, and a count of totals' rows is no count of flights. */
async function notesOnRows(data: PeriodData, named: string[]): Promise<string[]> {
  const { kind, months } = data;
  const { edge } = KINDS[kind];
  const lacking = Object.keys(tableColumns(KINDS[kind]))
    .filter((column) => named.includes(column.toLowerCase()) && !['month', COUNT_COLUMN].includes(column))
    .flatMap((column) => {
      const without = months.filter((month) => !data.monthsWith(column).includes(month));
      return without.length > 0
        ? [`The files of ${describeMonths(without)} have no ${column}, so it is null there.`]
        : [];
    });
  const totals = data.monthsWith(COUNT_COLUMN);
  const onTotals = `The rows of ${describeMonths(totals)} are totals. To count ${edge}s, write sum(${COUNT_COLUMN}) and not count(*).`;
  return [
    ...lacking,
    ...(totals.length > 0 && !named.includes(COUNT_COLUMN) ? [onTotals] : []),
    ...(await mixtureNotes(data, '')),
  ];
}

function notesOnSpares(spares: PeriodSpare[], names: StatementNames): string[] {
  const unread = [...new Set(spares.flatMap(({ unreadIn }) => unreadIn))].sort();
  const onAll = `An earlier release loaded ${describeMonths(unread)}, so the files' own columns are null there until \`flightgraph upgrade\`.`;
  return [
    ...spares.filter((spare) => isNamed(spare, names)).flatMap(nullNotes),
    ...(names.hasStar && unread.length > 0 ? [onAll] : []),
  ];
}
