import { UnsupportedError } from '../../model/errors.ts';
import { describeMonths } from '../../model/calendar/month.ts';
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
