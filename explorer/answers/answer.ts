import { prepareAnalysis } from '../../analysis/running/prepare.ts';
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
  const shown = { question, columns, rows, results: await askFor(data, []) };
  const trace = traceOf(shown);
  return {
    name: question.name,
    table: { columns, cells: rows.map((row) => columns.map(({ key }) => row[key] ?? null)), total: rows.length },
    isCut: table.rows.length > rows.length,
    notes: [...session.notes, ...(table.notes ?? [])],
    ...(trace ? { trace, items: [] } : chartsOf(shown)),
  };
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
