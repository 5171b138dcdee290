import { BUILT_IN } from '../../analysis/catalog.ts';
import { flagOf } from '../../analysis/running/parameters.ts';
import { prepareAnalysis } from '../../analysis/running/prepare.ts';
import { describeMonths } from '../../model/calendar/month.ts';
import { describeColumns, type ResultColumn } from '../../model/query/columns.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import { allRows, type Row, type Table } from '../../model/query/table.ts';
import type { Format } from '../../report/page/format.ts';
import { numberIn } from '../../report/page/table.ts';
import { askFor } from '../../report/report.ts';
import type { Answer } from '../protocol.ts';
import type { Question } from '../question.ts';
import type { RequestSession } from '../sessions.ts';
import { chartsOf, type ShownAnswer } from './charts.ts';
import { traceOf } from './traces.ts';

/** Up to one row more than the most that are wanted, which shows that the answer is longer. */
export type FirstRows = Table & { rows: Row[] };

/** The first rows of an answer, with the pictures that its columns allow. */
export async function answerOf(
  session: RequestSession,
  data: PeriodData,
  question: ShownAnswer['question'],
  table: FirstRows,
  mostRows: number,
): Promise<Answer> {
  const rows = table.rows.slice(0, mostRows);
  const columns = describeColumns(table, rows).map(({ name, ...column }) => ({
    ...column,
    key: name,
    format: formatOf(
      column,
      rows.flatMap((row) => numberIn(row, name) ?? []),
    ),
  }));
  const analysis = BUILT_IN.find(({ name }) => name === question.name);
  const isAboutDelays = analysis?.needsSingleEdges === true && columns.some(({ isAdverse }) => isAdverse);
  const shown = { question, isAboutDelays, columns, rows, results: await askFor(data, []) };
  const { notes = [] } = table;
  const trace = traceOf(shown);
  return {
    name: question.name,
    table: { columns, cells: rows.map((row) => columns.map(({ key }) => row[key] ?? null)), total: rows.length },
    isCut: table.rows.length > rows.length,
    notes: [...session.notes, ...notes, ...(rows.length === 0 ? whyEmpty(question, data, notes) : [])],
    ...(trace ? { trace, items: [] } : chartsOf(shown)),
  };
}

/** Why an analysis that gives no note of its own can have no row. */
const WHEN_EMPTY: Partial<Record<string, string>> = {
  motif: 'Nothing matches the pattern',
  indirect: 'No two places are joined by one stop and by no route',
  triangles: 'No three places are all joined to each other',
  similar: 'No other place shares a destination with it',
  changes: 'Nothing has changed',
  cancellations: 'No flight was cancelled',
  'chronic-delays': 'No flight ran at least ten times in a month and was late or cancelled more than half of the time',
  'year-on-year': 'No month has the same month of the year before loaded',
  sql: 'The statement finds no row',
};

function whyEmpty(
  { name, parameters, limit }: ShownAnswer['question'],
  { carrier, months }: PeriodData,
  notes: readonly string[],
): string[] {
  if (limit === 0) return ['--limit is 0.'];
  const narrowing = ['where', 'minFlights'].filter((flag) => parameters[flag] !== undefined).map(flagOf);
  if (notes.length > 0 && narrowing.length === 0 && !WHEN_EMPTY[name]) return [];
  const cause =
    narrowing.length > 0
      ? `Nothing is left by ${narrowing.join(' and ')}`
      : (WHEN_EMPTY[name] ?? 'The analysis finds nothing');
  return [`${cause}${carrier === null ? '' : `, for the carrier ${carrier}`}, in ${describeMonths(months)}.`];
}

function formatOf({ type, role }: ResultColumn, numbers: number[]): Format {
  if (role === 'share') return 'percent';
  // Coordinates have four decimals, which small measures need too.
  if (role === 'key') return type === 'number' ? 'coordinate' : 'text';
  if (type !== 'integer' && type !== 'number') return 'text';
  if (numbers.every(Number.isInteger)) return 'count';
  return numbers.every((value) => Math.abs(value) <= 1) ? 'coordinate' : 'hundredths';
}

export async function firstRows(
  data: PeriodData,
  { name, parameters, limit = Infinity }: Question,
  mostRows: number,
): Promise<FirstRows> {
  const table = await prepareAnalysis(name, parameters, data.additions)(data, Math.min(limit, mostRows + 1));
  return { ...table, rows: await allRows(table) };
}
