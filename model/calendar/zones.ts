// Time zones, by Node's own rules. Times are milliseconds since 1970. A wall time is a place's clock, counted as if it were UTC.

import { MINUTE_MS } from './day.ts';

export const DAY_MS = 86_400_000;

const formats = new Map<string, Intl.DateTimeFormat>();
/** Intl takes microseconds over an answer, and a file asks for each of its rows. */
const atMidnight = new Map<string, number>();
const MOST_MIDNIGHTS = 100_000;

function formatOf(timeZone: string): Intl.DateTimeFormat {
  const format = formats.get(timeZone) ?? new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  formats.set(timeZone, format);
  return format;
}

export function isZone(name: string): boolean {
  try {
    return Boolean(formatOf(name));
  } catch {
    return false;
  }
}

/** The offset at the end of a text such as `08:00-05:00` or `GMT+0530`. */
export function parseOffset(text: string): number | undefined {
  const [, sign, hours, minutes = '0'] = /([+-])(\d\d):?(\d\d)?$/.exec(text) ?? [];
  return sign === undefined ? undefined : (sign === '-' ? -1 : 1) * (60 * Number(hours) + Number(minutes)) * MINUTE_MS;
}

const askOffset = (zone: string, instant: number): number => parseOffset(formatOf(zone).format(instant)) ?? 0;

/** How far a zone's clocks are ahead of UTC at an instant. */
export function offsetAt(zone: string, instant: number): number {
  if (atMidnight.size > MOST_MIDNIGHTS) atMidnight.clear();
  const [first, last] = [0, 1].map((later) => {
    const day = Math.floor(instant / DAY_MS) + later;
    const offset = atMidnight.get(`${zone} ${day}`) ?? askOffset(zone, day * DAY_MS);
    atMidnight.set(`${zone} ${day}`, offset);
    return offset;
  });
  return first === last && first !== undefined ? first : askOffset(zone, instant);
}

/** The instant at which a zone's clocks show a wall time. */
export function instantAt(zone: string, wall: number): number {
  return wall - offsetAt(zone, wall - offsetAt(zone, wall));
}

/** The changes of a zone's clocks between two whole minutes, each with the offsets before and after it. No zone has two in a week. */
export function changesBetween(
  zone: string,
  start: number,
  end: number,
): { instant: number; before: number; after: number }[] {
  const [before, after] = [askOffset(zone, start), askOffset(zone, end)];
  if (before === after && end - start <= 7 * DAY_MS) return [];
  if (end - start <= MINUTE_MS) return [{ instant: end, before, after }];
  const middle = start + Math.floor((end - start) / 2 / MINUTE_MS) * MINUTE_MS;
  return [...changesBetween(zone, start, middle), ...changesBetween(zone, middle, end)];
}

/** The changes of a zone's clocks on or beside these days: the wall time at which they jump, and by how much. */
export function clockChanges(zone: string, days: string[]): { wall: number; by: number }[] {
  const starts = new Set(days.flatMap((day) => [-1, 0, 1].map((beside) => Date.parse(day) + beside * DAY_MS)));
  return [...starts]
    .flatMap((start) => changesBetween(zone, start, start + DAY_MS))
    .map(({ instant, before, after }) => ({ wall: instant + before, by: after - before }));
}
