// Gives a statement the tables that it names, and says what its reader should know of them.
import { describeMonths, type Month } from '../../model/calendar/month.ts';
import { FlightgraphError, UnsupportedError } from '../../model/errors.ts';
import { KINDS } from '../../model/kinds.ts';
import { COUNT_COLUMN } from '../../model/network/network.ts';
import type { Analysis, ParameterValues } from '../../model/query/analysis.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import type {
  NamedTable,
  OpenStatement,
  SqlValues,
  StatementNames,
  StatementTables,
} from '../../model/query/sql-statement.ts';
import type { Table } from '../../model/query/table.ts';
import { tableColumns } from '../../model/records/clean-files.ts';
import { foldedName, nullNotes, type PeriodSpare, unreadProblem, whyText } from '../../model/records/spare-columns.ts';
import { mapLimited } from '../../util/async.ts';
import { sqlName } from '../../util/sql.ts';
import { listSome } from '../../util/words.ts';
import { edgeFilter } from '../languages/where/filters.ts';
import { prepareAnalysis } from '../running/prepare.ts';
import { mixtureNotes } from '../running/requirements.ts';
import { columnsOf, findTable, OTHERS_SCHEMA } from './tables.ts';

/** The types that a result's JSON gives back as they were. A value of any other is text by then. */
const PLAIN_TYPE = /^(BOOLEAN|U?(TINY|SMALL|BIG|HUGE)INT|U?INTEGER|FLOAT|DOUBLE|DECIMAL\(.*\)|DATE|TIME|TIMESTAMP)$/;

interface Running<Result> {
  values: SqlValues;
  /** `--where`, which narrows every table. */
  narrowing?: ParameterValues;
  /** Further columns that it reads, through a parameter. */
  columns?: readonly string[];
  /** Asks the statement for its result. `notes` are what its reader should know. */
  ask: (notes: string[]) => Promise<Result>;
}

export async function runStatement<Result>(
  data: PeriodData,
  statement: OpenStatement,
  { values, narrowing = {}, columns = [], ask }: Running<Result>,
): Promise<Result> {
  const names = {
    ...statement.names,
    columns: [...statement.names.columns, ...columns.map((name) => name.toLowerCase())],
  };
  const tables: StatementTables = { sources: [], results: [] };
  const notes: string[] = [];
  const seen = [data];
  for (const isOthers of [false, true]) {
    const named = names.tables.filter(({ schema }) => (schema === OTHERS_SCHEMA) === isOthers);
    if (named.length === 0) continue;
    const others = isOthers ? await data.others() : null;
    if (others) seen.push(others);
    const own = await gather(others ?? data, { named, names, narrowing, asked: data, isEmpty: isOthers && !others });
    tables.sources.push(...own.sources);
    tables.results.push(...own.results);
    if (!isOthers || others) notes.push(...own.notes);
  }
  await statement.prepare(tables, values);
  try {
    return await ask([...new Set(notes)]);
  } catch (error) {
    throw explained(error, seen, names);
  }
}

interface Gathering {
  named: NamedTable[];
  names: StatementNames;
  narrowing: ParameterValues;
  /** The period that the statement was put to. */
  asked: PeriodData;
  /** Set for tables that are to have the period's columns and no rows. */
  isEmpty: boolean;
}

async function gather(data: PeriodData, gathering: Gathering): Promise<StatementTables & { notes: string[] }> {
  const { named, names, narrowing, asked, isEmpty } = gathering;
  const wanted = new Map<string | null, { analysis: Analysis | null; names: Map<string, NamedTable> }>();
  for (const { schema, ...table } of named) {
    const analysis = findTable({ schema, ...table }, asked);
    const entry = wanted.get(analysis?.name ?? null) ?? { analysis, names: new Map<string, NamedTable>() };
    entry.names.set(`${schema || 'main'}.${table.name}`, { ...table, schema: schema || 'main' });
    wanted.set(analysis?.name ?? null, entry);
  }
  const notes: string[] = [];
  const computed = [...wanted.values()].flatMap(({ analysis, names: own }) => (analysis ? { analysis, own } : []));
  const results = await mapLimited(computed, 1, async ({ analysis, own }) => {
    const declared = Object.fromEntries(columnsOf(analysis, data).map(({ column, type }) => [column, type]));
    const table: Table = isEmpty
      ? { columns: Object.keys(declared), rows: [] }
      : await prepareAnalysis(analysis.name, narrowing, asked.additions)({ ...data, additions: asked.additions });
    notes.push(...(table.notes ?? []));
    const types = Object.entries(table.types ?? declared).map(
      ([name, type]) => [name, PLAIN_TYPE.test(type) ? type : 'VARCHAR'] as const,
    );
    return { names: [...own.values()], table, types: Object.fromEntries(types) };
  });
  const ofRows = wanted.get(null);
  if (!ofRows) return { sources: [], results, notes };

  const withheld = withheldFrom(data, names);
  const spares = data.spares.filter((spare) => !withheld.includes(spare));
  const times = Object.keys(KINDS[data.kind].zonedTimes?.columns ?? {});
  const namedTimes = times.filter((name) => names.columns.includes(name.toLowerCase()));
  // Working out the time zones takes a moment, which most statements can be spared.
  const rows = await data.rowsQuery(spares, await edgeFilter(asked, narrowing), names.hasStar || namedTimes.length > 0);
  if (namedTimes.length > 0) notes.push(...(await notesOnTimes(data, namedTimes)));
  const views = [...ofRows.names.values()].map((table) => ({ ...table, sql: selectOf(table.name, data, spares) }));
  notes.push(...(await notesOnRows(data, names.columns)), ...notesOnSpares(spares, names));
  return { sources: [{ rows: isEmpty ? { ...rows, sql: `${rows.sql} LIMIT 0` } : rows, views }], results, notes };
}

/** The select list of a table of the single rows. A derived column outranks a spare one of its name. */
function selectOf(table: string, data: PeriodData, spares: PeriodSpare[]): string {
  const derived = Object.entries(KINDS[data.kind].derivedTables[table] ?? {});
  const monthsWith = (columns: readonly string[]): Month[] => columns.flatMap((column) => data.monthsWith(column));
  const hidden = spares.filter((spare) => derived.some(([name]) => foldedName(name) === foldedName(spare.name)));
  const all = hidden.length > 0 ? `* EXCLUDE (${hidden.map(({ name }) => sqlName(name)).join(', ')})` : '*';
  return `SELECT ${[all, ...derived.map(([name, { sql }]) => `${sql(monthsWith)} AS ${sqlName(name)}`)].join(', ')}`;
}

const isNamed = ({ name }: PeriodSpare, { columns }: StatementNames): boolean => columns.includes(name.toLowerCase());

/**
 * The spare columns that would give a partial answer. The statement's table lacks them, so that DuckDB decides whether a name
 * means one of them or something else, such as an alias.
 */
const withheldFrom = (data: PeriodData, names: StatementNames): PeriodSpare[] =>
  data.spares.filter((spare) => spare.unreadIn.length > 0 && isNamed(spare, names));

/** The error of a statement, with what the months say about the columns that it names. */
function explained(error: unknown, periods: PeriodData[], names: StatementNames): unknown {
  if (!(error instanceof FlightgraphError)) return error;
  const unread = periods
    .flatMap((data) => withheldFrom(data, names))
    .filter(({ name }) => error.message.toLowerCase().includes(`"${name.toLowerCase()}"`));
  if (unread.length > 0) return new UnsupportedError([...new Set(unread.map(unreadProblem))].join(' '));
  const remarks = periods.flatMap(({ spares }) =>
    spares.flatMap((spare) => (isNamed(spare, names) ? (whyText(spare) ?? []) : [])),
  );
  error.message = [error.message, ...new Set(remarks)].join('\n');
  return error;
}

/** A sum over a column that some months lack is of the others alone, and a count of totals' rows is no count of flights. */
async function notesOnRows(data: PeriodData, named: string[]): Promise<string[]> {
  const { kind, months } = data;
  const lacking = new Map<string, string[]>();
  for (const column of Object.keys(tableColumns(KINDS[kind]))) {
    if (!named.includes(column.toLowerCase()) || ['month', COUNT_COLUMN].includes(column)) continue;
    const without = describeMonths(months.filter((month) => !data.monthsWith(column).includes(month)));
    if (without) lacking.set(without, [...(lacking.get(without) ?? []), column]);
  }
  const totals = data.monthsWith(COUNT_COLUMN);
  const onTotals = `The rows of ${describeMonths(totals)} are totals. To count ${KINDS[kind].edge}s, write sum(${COUNT_COLUMN}) and not count(*).`;
  return [
    ...[...lacking].map(
      ([without, columns]) =>
        `The files of ${without} have no ${columns.join(', ')}, so ${columns.length > 1 ? 'those are' : 'it is'} null there.`,
    ),
    ...(totals.length > 0 && !named.includes(COUNT_COLUMN) ? [onTotals] : []),
    ...(await mixtureNotes(data, '')),
  ];
}

async function notesOnTimes(data: PeriodData, named: string[]): Promise<string[]> {
  const unzoned = (await data.network()).places.flatMap(({ code, timeZone }) => (timeZone === null ? code : []));
  const lacking = named.flatMap((name) => {
    const needs = KINDS[data.kind].zonedTimes?.columns[name]?.needs ?? [];
    const months = data.months.filter((month) => needs.some((column) => !data.monthsWith(column).includes(month)));
    return months.length > 0 ? `${name} is null in ${describeMonths(months)}, since it needs ${needs.join(', ')}.` : [];
  });
  const onZones = `The time zone of ${listSome(unzoned)} is unknown, so ${named.join(' and ')} can be null there.`;
  return [...lacking, ...(unzoned.length > 0 ? [onZones] : [])];
}

function notesOnSpares(spares: PeriodSpare[], names: StatementNames): string[] {
  const unread = [...new Set(spares.flatMap(({ unreadIn }) => unreadIn))].sort();
  const onAll = `An earlier release loaded ${describeMonths(unread)}, so the files' own columns are null there until \`flightgraph upgrade\`.`;
  return [
    ...spares.filter((spare) => isNamed(spare, names)).flatMap(nullNotes),
    ...(names.hasStar && unread.length > 0 ? [onAll] : []),
  ];
}
