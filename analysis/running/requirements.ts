import { UnsupportedError } from '../../model/errors.ts';
import type { FlightColumn } from '../../model/flights/columns.ts';
import { describeMonths } from '../../model/calendar/month.ts';
import type { PeriodData } from '../../model/query/period-data.ts';

/** Refuses a question that the period's files cannot answer, and names the columns that they lack. */
export function requireColumns(data: PeriodData, asker: string, columns: readonly string[]): void {
  const missing = columns.filter((column) => !data.columns.has(column));
  if (missing.length > 0) throw lacking(data, asker, missing.join(', '));
}

/** What "delay" means for a period: that of arrival, or that of departure where the files have no other. */
export function delayColumn(data: PeriodData, asker: string): FlightColumn {
  if (data.columns.has('arrivalDelay')) return 'arrivalDelay';
  if (data.columns.has('departureDelay')) return 'departureDelay';
  throw lacking(data, asker, 'arrivalDelay or departureDelay');
}

export function lacking(data: PeriodData, asker: string, columns: string): UnsupportedError {
  return new UnsupportedError(
    `${asker} needs ${columns}, which the files of ${describeMonths(data.months)} do not have. ` +
      'Ingest a download that includes what is missing.',
  );
}
