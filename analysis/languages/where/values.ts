import type { Field, Literal } from '../../../model/query/condition.ts';
import { isMonth } from '../../../model/calendar/month.ts';
import { WEEKDAYS } from '../../../model/query/scans.ts';
import { BANDS } from '../../../model/trips/scans.ts';
import { isDate } from '../../flights/timetable/clock.ts';

/** A typed value in the form that its field holds. One that could never match is refused: it is a slip. */
export function valueFor({ name, type }: Field, value: Literal): { value: Literal } | { problem: string } {
  const unless = (fits: boolean, wanted: string): ReturnType<typeof valueFor> =>
    fits ? { value } : { problem: `${name} is ${wanted}.` };
  const text = typeof value === 'string' ? value : undefined;
  if (name === 'month') return unless(isMonth(text ?? ''), "a month in quotes, such as '2024-01'");
  if (name === 'weekday')
    return unless(
      WEEKDAYS.some((day) => day === text),
      "one of 'Monday' to 'Sunday'",
    );
  if (name === 'band') {
    const bands = BANDS.map((band) => `'${band.name}'`);
    return unless(bands.includes(`'${text ?? ''}'`), `one of ${bands.join(', ')}`);
  }
  // Bike 0728 is stored as 728.
  if (name === 'bike' && /^\d+$/.test(String(value))) return { value: String(value).replace(/^0+(?=\d)/, '') };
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
