// Times are whole minutes since 1970, on whichever clock the caller keeps.

export const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'] as const;

export const DAY = 1440;
export const MINUTE_MS = 60_000;

export function isDate(text: string): boolean {
  return /^[12]\d{3}-\d\d-\d\d$/.test(text) && !Number.isNaN(midnightOf(text)) && dateOf(midnightOf(text)) === text;
}

export function midnightOf(date: string): number {
  return Date.parse(`${date}T00:00Z`) / MINUTE_MS;
}

export function dateOf(time: number): string {
  return formatTime(time).slice(0, 10);
}

/** As `2024-01-31 18:05`. */
export function formatTime(time: number): string {
  return new Date(time * MINUTE_MS).toISOString().slice(0, 16).replace('T', ' ');
}

/** Ascending days of a month in few words: `3, 7..9`. */
export function describeDays(days: readonly number[]): string {
  const firsts = days.filter((day) => !days.includes(day - 1));
  const lasts = days.filter((day) => !days.includes(day + 1));
  return firsts.map((first, at) => [...new Set([first, lasts[at]])].join('..')).join(', ');
}

/** What `describeDays` gave, for a sentence: `day 3`, or `days 3, 7 to 9`. */
export function nameDays(described: string): string {
  return `${/\D/.test(described) ? 'days' : 'day'} ${described.replaceAll('..', ' to ')}`;
}
