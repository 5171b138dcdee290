// The tables that a statement can name: the single rows, and every analysis that needs no argument.
import { describeMonths } from '../../model/calendar/month.ts';
import { UsageError } from '../../model/errors.ts';
import { KINDS } from '../../model/kinds.ts';
import { COUNT_COLUMN } from '../../model/network/network.ts';
import { type Analysis, declaredColumns } from '../../model/query/analysis.ts';
import { jsonTypeOf } from '../../model/query/columns.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import type { NamedTable } from '../../model/query/sql-statement.ts';
import type { Table } from '../../model/query/table.ts';
import { tableColumns } from '../../model/records/clean-files.ts';
import { type PeriodSpare, whyText } from '../../model/records/spare-columns.ts';
import { suggest } from '../../util/suggest.ts';
import { analysesOf } from '../catalog.ts';
import { checkParameters } from '../running/parameters.ts';

const ANALYSES_SCHEMA = 'analyses';

/** Has each table again, of the months outside the period. */
export const OTHERS_SCHEMA = 'others';

const SQL_TYPES = { string: 'VARCHAR', integer: 'BIGINT', number: 'DOUBLE', boolean: 'BOOLEAN' };

const MONTH_MEANING = 'The month that the row was loaded in, as YYYY-MM';

type Catalogued = Pick<PeriodData, 'kind' | 'additions'>;

/** A name with a hyphen would need quotes. */
export const tableName = (name: string): string => name.replaceAll('-', '_');

function analysesIn({ kind, additions }: Catalogued): Analysis[] {
  return analysesOf(kind, additions).filter(({ parameters }) => !parameters.some(({ required }) => required));
}

/** What is known of an analysis's columns before it is computed. */
export function columnsOf(analysis: Analysis, data: PeriodData): { column: string; type: string; meaning: string }[] {
  const question = data.additions.questions.find(({ name }) => name === analysis.name);
  if (question)
    return Object.entries(question.types).map(([column, type]) => ({ column, type, meaning: analysis.description }));
  return Object.entries(declaredColumns(analysis, checkParameters(analysis, {}), data.kind))
    .filter(([, { needs }]) => needs === undefined || data.columns.has(needs))
    .map(([column, { label, type }]) => ({ column, type: SQL_TYPES[jsonTypeOf(type)], meaning: label }));
}

/** What `sql --tables` prints. Of the single rows, it lists only the columns that have a value in the period. */
export function listTables(data: PeriodData): Table {
  const { kind } = data;
  const meanings: Record<string, string | undefined> = { month: MONTH_MEANING, ...KINDS[kind].meanings };
  const own = Object.entries(tableColumns(KINDS[kind]))
    .filter(([column]) => ['month', COUNT_COLUMN].includes(column) || data.columns.has(column))
    .map(([column, type]) => ({ table: kind, column, type, meaning: meanings[column] ?? null }));
  const times = Object.entries(KINDS[kind].zonedTimes?.columns ?? {})
    .filter(([, { needs }]) => needs.every((column) => data.columns.has(column)))
    .map(([column, { meaning }]) => ({ table: kind, column, type: 'TIMESTAMP WITH TIME ZONE', meaning }));
  const spare = data.spares.map((each) => ({
    table: kind,
    column: each.name,
    type: each.type,
    meaning: meaningOf(each),
  }));
  const derived = Object.entries(KINDS[kind].derivedTables).flatMap(([table, columns]) =>
    Object.entries(columns).map(([column, { type, meaning }]) => ({ table, column, type, meaning })),
  );
  const computed = analysesIn(data).flatMap((analysis) => {
    const table = analysis.name === kind ? `${ANALYSES_SCHEMA}.${kind}` : tableName(analysis.name);
    return columnsOf(analysis, data).map((column) => ({ table, ...column }));
  });
  return {
    columns: ['table', 'column', 'type', 'meaning'],
    rows: [...own, ...times, ...spare, ...derived, ...computed],
  };
}

function meaningOf(spare: PeriodSpare): string {
  const { header = spare.name, unreadIn } = spare;
  return [
    header === '' ? 'A column of the files that has no header.' : `The files' column ${header}.`,
    whyText(spare),
    unreadIn.length > 0 && `Needs \`flightgraph upgrade\` for ${describeMonths(unreadIn)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** The analysis that a name stands for, or null for a table of the single rows. */
export function findTable({ schema, name, place }: NamedTable, data: Catalogued): Analysis | null {
  const analyses = analysesIn(data);
  const ofRows = [data.kind, ...Object.keys(KINDS[data.kind].derivedTables)];
  const found = analyses.find((analysis) => tableName(analysis.name) === name);
  const isOwnSchema = ['', 'main', OTHERS_SCHEMA].includes(schema);
  // A question keeps its name, even if a later release gives it to a table.
  const isQuestion = data.additions.questions.some((question) => question.name === found?.name);
  if (isOwnSchema && ofRows.includes(name) && !isQuestion) return null;
  if (found && (isOwnSchema || schema === ANALYSES_SCHEMA)) return found;
  const needy = analysesOf(data.kind, data.additions).some((analysis) => analysis.name === name) && !found;
  const remedy = needy
    ? `That analysis needs an argument, so run \`flightgraph query ${name}\`.`
    : suggest(
        name,
        [...new Set([...ofRows, ...analyses.map((analysis) => tableName(analysis.name))])],
        `The single rows are in ${data.kind}, and \`flightgraph sql --tables\` lists all.`,
      );
  throw new UsageError(`There is no table ${schema ? `${schema}.` : ''}${name}, at ${place}. ${remedy}`);
}
