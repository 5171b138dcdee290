// The axis along which columns stand: days, months, minutes or plain words.
import * as Plot from '@observablehq/plot';
import { WEEKDAYS } from '../../../model/calendar/day.ts';
import { monthsBetween } from '../../../model/calendar/month.ts';
import { formatCell, monthWord, type Format } from '../../page/format.ts';
import { widestOf } from '../text.ts';
import { AXIS } from './house-style.ts';

const DAY_MS = 86_400_000;

/** Every day or month from the first to the last. */
export function calendarOf(keys: readonly string[], format: Format): string[] {
  const [first = '', last = ''] = [keys[0], keys.at(-1)];
  if (format === 'month') return monthsBetween(first, last);
  const start = Date.parse(first);
  return Array.from({ length: (Date.parse(last) - start) / DAY_MS + 1 }, (_, index) =>
    new Date(start + index * DAY_MS).toISOString().slice(0, 10),
  );
}

/** A few missing days or months leave their gaps. Where most are missing, the gaps would crowd out the rest. */
export function slotsOf(keys: string[], format: Format): string[] {
  if (format !== 'day' && format !== 'month') return keys;
  const calendar = calendarOf(keys, format);
  return calendar.length < keys.length * 1.75 ? calendar : keys;
}

/** Three letters name a weekday. */
export function shortName(name: string): string {
  return WEEKDAYS.some((weekday) => weekday === name) ? name.slice(0, 3) : name;
}

function tickText(key: string, before: string | undefined, format: Format): string {
  const month = monthWord(key).slice(0, 3);
  const isNew = (length: number): boolean => key.slice(0, length) !== before?.slice(0, length);
  if (format === 'month') return isNew(4) ? `${month}\n${key.slice(0, 4)}` : month;
  if (format === 'day') return `${Number(key.slice(8))}${isNew(7) ? `\n${month}` : ''}`;
  return format === 'count' ? formatCell(Number(key), format) : shortName(key);
}

function dayAndWeekday(day: string): string {
  return `${Number(day.slice(8))}\n${WEEKDAYS.at(new Date(day).getUTCDay() - 1)?.slice(0, 2) ?? ''}`;
}

/** Labels every slot, or every second, third and so on: as many as there is room for. */
export function categoryAxis(slots: readonly string[], format: Format, room: number): Plot.Markish {
  const widest = widestOf(
    slots.flatMap((key) =>
      tickText(key, undefined, format)
        .split('\n')
        .slice(0, format === 'day' ? 1 : 2),
    ),
  );
  const needed = ((Math.max(widest, 18) * 0.92 + 4) * slots.length) / room;
  const every =
    (format === 'count' || slots.length === 24 ? [1, 3, 6] : [1, 2, 3, 4, 6]).find((step) => step >= needed) ??
    Math.ceil(needed);
  const zero = format === 'count' ? Math.max(0, slots.indexOf('0')) : 0;
  const ticks = slots.filter((_, index) => (index - zero) % every === 0);
  // Days that are all of one month are labelled with their weekday in place of the month.
  const oneMonth = format === 'day' && slots[0]?.slice(0, 7) === slots.at(-1)?.slice(0, 7);
  return Plot.axisX(ticks, {
    ...AXIS,
    // A number marks where its bin begins.
    dx: format === 'count' ? -room / slots.length / 2 : 0,
    text: (key: string, index: number) => (oneMonth ? dayAndWeekday(key) : tickText(key, ticks[index - 1], format)),
    lineHeight: 1.25,
  });
}
