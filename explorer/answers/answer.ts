import { openData, query } from '../../client/query.ts';
import { allRows, type Row } from '../../model/query/table.ts';
import { capitalised, type Format } from '../../report/page/format.ts';
import type { Column } from '../../report/page/table.ts';
import { LABELS } from '../../scripts/output/table.ts';
import { spacedOut } from '../../util/words.ts';
import { runOf } from '../explore/partial-run.ts';
import type { Answer } from '../protocol.ts';
import { commandFor, type Question } from '../question.ts';
import type { RequestSession } from '../sessions.ts';
import { chartsOf } from './charts.ts';
import { traceOf } from './traces.ts';

/** The first rows of an answer, with the pictures that its columns allow. */
export async function answerOf(session: RequestSession, question: Question, mostRows: number): Promise<Answer> {
  const { name, parameters, period, carrier } = question;
  const table = await firstRows(session, question, mostRows);
  const rows = table.rows.slice(0, mostRows);
  const notes = [...session.notes, ...table.notes];
  // The columns of a motif are the asker's own names.
  const labelOf = (key: string): string => (parameters.pattern === undefined ? capitalised(spacedOut(key)) : key);
  const columns = table.columns.map((key): Column => ({ key, label: labelOf(key), format: formatOf(key, rows) }));

  const data = await openData(session, { period, carrier });
  try {
    const result = { question, columns, rows, run: await runOf(data, []) };
    const trace = await traceOf(result);
    return {
      name,
      command: commandFor(session.dataset, question),
      table: { columns, cells: rows.map((row) => columns.map(({ key }) => row[key] ?? null)), total: rows.length },
      isCut: table.rows.length > rows.length,
      notes,
      ...(trace ? { trace, items: [] } : chartsOf(result)),
    };
  } finally {
    await data.close();
  }
}

function formatOf(key: string, rows: Row[]): Format {
  const numbers = rows.flatMap((row) => (typeof row[key] === 'number' ? [row[key]] : []));
  if (numbers.length === 0 || LABELS.test(key)) return 'text';
  if (/share$/i.test(key)) return 'percent';
  if (numbers.every(Number.isInteger)) return 'count';
  // Coordinates have four decimals, which small figures need too.
  return /itude$/.test(key) || numbers.every((value) => Math.abs(value) <= 1) ? 'coordinate' : 'hundredths';
}

/** Up to one row more than `mostRows`, which shows that the answer is longer. */
export async function firstRows(
  session: RequestSession,
  { name, parameters, period, carrier, limit = Infinity }: Question,
  mostRows: number,
): Promise<{ columns: string[]; rows: Row[]; notes: string[] }> {
  const options = { ...parameters, period, carrier, limit: Math.min(limit, mostRows + 1) };
  const { table, close } = await query(session, name, options);
  const rows = await allRows(table).finally(close);
  return { columns: table.columns, rows, notes: table.notes ?? [] };
}
