import { isDate, midnightOf } from '../../../model/calendar/day.ts';
import { UsageError } from '../../../model/errors.ts';
import type { ParameterValues } from '../../running/analysis.ts';
import { minutesOf } from './clock.ts';

/** `--date` and `--after` as one local time. */
export function startOf(parameters: ParameterValues): number {
  const [date, after] = [String(parameters.date), String(parameters.after)];
  if (!isDate(date)) {
    throw new UsageError(`--date cannot be "${date}". Write a date as YYYY-MM-DD, such as 2024-01-15.`);
  }
  if (!/^([01]?\d|2[0-3]):?[0-5]\d$/.test(after)) {
    throw new UsageError(`--after cannot be "${after}". Write a time from 00:00 to 23:59.`);
  }
  return midnightOf(date) + minutesOf(Number(after.replace(':', '')));
}
