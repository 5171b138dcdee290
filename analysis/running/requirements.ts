import { describeMonths } from '../../model/calendar/month.ts';
import { UnsupportedError } from '../../model/errors.ts';
import { KINDS } from '../../model/kinds.ts';
import { COUNT_COLUMN, ON_BOARD } from '../../model/network/network.ts';
import type { PeriodData } from '../../model/query/period-data.ts';

/** Refuses a question that the period's files cannot answer, and names the columns that they lack. */
export function requireColumns(data: PeriodData, asker: string, columns: readonly string[]): void {
  const missing = columns.filter((column) => !data.columns.has(column));
  if (missing.length > 0) throw lacking(data, asker, missing.join(', '));
}

export function lacking(data: PeriodData, asker: string, columns: string): UnsupportedError {
  return new UnsupportedError(
    `${asker} needs ${columns}, which the files of ${describeMonths(data.months)} do not have. ` +
      'Ingest a download that includes what is missing.',
  );
}

// What a question needs to know of the months whose rows are totals.

const monthsWithout = (data: PeriodData, column: string): string =>
  describeMonths(data.months.filter((month) => !data.monthsWith(column).includes(month)));

export function requireSingleEdges(data: PeriodData, asker: string): void {
  if (!data.columns.has(COUNT_COLUMN)) return;
  const { edge } = KINDS[data.kind];
  const others = monthsWithout(data, COUNT_COLUMN);
  throw new UnsupportedError(
    `${asker} needs single ${edge}s, and the files of ${describeMonths(data.monthsWith(COUNT_COLUMN))} hold totals by route. ` +
      (others ? `Keep --period within ${others}.` : `Ingest a file with one row for each ${edge}.`),
  );
}

/** Warnings for an answer that adds up months, or rows, of different sorts. `asked` has its columns and its parameters. */
export async function mixtureNotes(data: PeriodData, asked: string): Promise<string[]> {
  const partial = ON_BOARD.filter((sum) => asked.includes(sum) && data.columns.has(sum) && monthsWithout(data, sum));
  return [
    ...(data.columns.has(COUNT_COLUMN) ? await totalsBesideSingles(data) : []),
    ...partial.map(
      (sum) => `The files of ${monthsWithout(data, sum)} have no ${sum}, so those are of the other months alone.`,
    ),
  ];
}

async function totalsBesideSingles(data: PeriodData): Promise<string[]> {
  const withSingles = (await data.quality())
    .filter(({ columns }) => columns.find(({ column }) => column === COUNT_COLUMN)?.missing !== 0)
    .map(({ month }) => month);
  if (withSingles.length === 0) return [];
  const { edge } = KINDS[data.kind];
  return [
    `Warning: this adds up totals (${describeMonths(data.monthsWith(COUNT_COLUMN))}) and single ${edge}s ` +
      `(${describeMonths(withSingles)}). Their sources may not count the same ${edge}s.`,
  ];
}
