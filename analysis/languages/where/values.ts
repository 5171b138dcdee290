import { isDate, WEEKDAYS } from '../../../model/calendar/day.ts';
import type { Field, Literal } from '../../../model/query/condition.ts';
import { isMonth } from '../../../model/calendar/month.ts';
import { EDGE_FIELDS } from './fields.ts';

/** A typed value in the form that its field holds. One that could never match is refused: it is a slip. */
export function valueFor({ name, type }: Field, typed: Literal): { value: Literal } | { problem: string } {
  const { choices, normalise } = EDGE_FIELDS[name] ?? {};
  const value = normalise?.(typed) ?? typed;
  const unless = (fits: boolean, wanted: string): ReturnType<typeof valueFor> =>
    fits ? { value } : { problem: `${name} is ${wanted}.` };
  const text = typeof value === 'string' ? value : undefined;
  if (name === 'month') return unless(isMonth(text ?? ''), "a month in quotes, such as '2024-01'");
  if (name === 'weekday')
    return unless(
      WEEKDAYS.some((day) => day === text),
      "one of 'Monday' to 'Sunday'",
    );
  if (choices)
    return unless(choices.includes(text ?? ''), `one of ${choices.map((choice) => `'${choice}'`).join(', ')}`);
  switch (type) {
    case 'number':
      return unless(Number.isFinite(value), 'a number, written without quotes');
    case 'boolean':
      // The files write these flags as 0 and 1.
      return value === 0 || value === 1 ? { value: value === 1 } : unless(typeof value === 'boolean', 'true or false');
    case 'date':
      return unless(isDate(text ?? ''), "a date in quotes, such as '2024-01-31'");
    default:
      return unless(text !== undefined, 'text, written in quotes');
  }
}
