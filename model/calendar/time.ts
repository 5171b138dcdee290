import { UsageError } from '../errors.ts';

/** A moment as `20240131T235959123Z`. The ids of deliveries and runs start with one, so they sort by time. */
export function stampOf(epochMs: number): string {
  return new Date(epochMs).toISOString().replace(/[-:.]/g, '');
}

/** The moment at the start of a stamp or an id. */
export function timeOf(id: string): Date {
  return new Date(id.replace(/^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)(\d{3})Z.*/, '$1-$2-$3T$4:$5:$6.$7Z'));
}

const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

export function isDuration(text: string): boolean {
  return /^(\d{1,6}(\.\d+)?(ms|s|m|h|d))+$/.test(text);
}

/** Reads `90s`, `10m` or `1h30m` as milliseconds. */
export function parseDuration(text: string): number {
  if (text === '0') return 0;
  if (!isDuration(text)) {
    throw new UsageError(`"${text}" is not a duration. Write it as 30s, 10m, 2h or 1d.`);
  }
  const parts = [...text.matchAll(/([\d.]+)([a-z]+)/g)];
  return Math.round(parts.reduce((sum, [, count, unit = '']) => sum + Number(count) * (UNIT_MS[unit] ?? 0), 0));
}

/** What `parseDuration` reads back, such as `1h30m`. */
export function formatDuration(milliseconds: number): string {
  let left = milliseconds;
  const parts = Object.entries(UNIT_MS)
    .reverse()
    .map(([unit, size]) => {
      const count = Math.floor(left / size);
      left %= size;
      return count > 0 ? `${count}${unit}` : '';
    });
  return parts.join('') || '0';
}
