import { UsageError } from '../errors.ts';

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
