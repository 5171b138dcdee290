import { describeMonths, type Month } from '../../model/calendar/month.ts';
import { UnsupportedError, UsageError } from '../../model/errors.ts';
import type { Compute, PreparedAnalysis } from '../../model/query/analysis.ts';
import type { ResultColumns } from '../../model/query/columns.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import { chunksOf, type Row } from '../../model/query/table.ts';

/** Rows are gathered up to this many, so that the table has every month's columns. Any more are streamed. */
const MOST_GATHERED = 50_000;

/** What the months have shown so far. A streamed table's notes are complete when its rows have been read. */
interface Findings {
  columns: Set<string>;
  declared: ResultColumns;
  notes: string[];
  answered: number;
  firstRefusal?: Error;
}

export const compute: Compute = async (data, { top }, { limit, inner }) => {
  if (!inner) throw new Error('trend was given no analysis.');
  const found: Findings = { columns: new Set(['month']), declared: {}, notes: [], answered: 0 };
  const chunks = monthByMonth(data, (month) => inner(month, top === undefined ? limit : Number(top)), found);
  const gathered: Row[] = [];
  let isWhole = false;
  while (!isWhole && gathered.length < Math.min(MOST_GATHERED, Math.max(limit ?? Infinity, 1))) {
    const next = await chunks.next();
    if (next.done) isWhole = true;
    else for (const row of next.value) gathered.push(row);
  }
  if (found.answered === 0 && found.firstRefusal) throw found.firstRefusal;

  const columns = [...found.columns];
  const blank: Row = Object.fromEntries(columns.map((column) => [column, null]));
  const filled = (rows: Row[]): Row[] => rows.map((row) => ({ ...blank, ...row }));
  async function* stream(): AsyncGenerator<Row[]> {
    yield filled(gathered.splice(0));
    for await (const rows of chunks) yield filled(rows);
    const late = [...found.columns].slice(columns.length);
    if (late.length > 0) found.notes.push(`Only later months have ${late.join(', ')}. Choose them with --period.`);
  }
  return { columns, declared: found.declared, rows: isWhole ? filled(gathered) : stream(), notes: found.notes };
};

/** A month is left out if it cannot answer, as when it lacks a column, or the place that the question names. */
async function* monthByMonth(data: PeriodData, answer: PreparedAnalysis, found: Findings): AsyncGenerator<Row[], void> {
  const monthsByNote = new Map<string, Month[]>();
  const note = (text: string, months: Month[]): void => {
    monthsByNote.set(text, [...(monthsByNote.get(text) ?? []), ...months]);
    const notes = [...monthsByNote].map(([said, of]) =>
      of.length === data.months.length ? said : `${describeMonths(of)}: ${said}`,
    );
    found.notes.splice(0, Infinity, ...notes);
  };
  for await (const part of data.eachMonth()) {
    const table = await answer(part).catch((error: unknown) => {
      if (!(error instanceof UnsupportedError || error instanceof UsageError)) throw error;
      found.firstRefusal ??= error;
      note(`Left out. ${error.message.replaceAll(describeMonths(part.months), 'that time')}`, part.months);
    });
    if (!table) continue;
    found.answered++;
    for (const column of table.columns) found.columns.add(column);
    found.declared = { ...found.declared, ...table.declared };
    for (const text of table.notes ?? []) note(text, part.months);
    const [month = null] = part.months;
    for await (const rows of chunksOf(table)) yield rows.map((row) => ({ ...row, month }));
  }
}
