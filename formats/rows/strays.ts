import { areMostDays } from '../../model/calendar/coverage.ts';
import { describeMonths, type Month } from '../../model/calendar/month.ts';
import { counted } from '../../util/words.ts';
import type { Assignment } from './calendar.ts';

const STRAY_SHARE = 0.01;

/** `share` compares a month's rows with those of its table's largest month. Rows on most of its days are a month, however few. */
export function areStrays(month: Month, share: number, days: number): boolean {
  return share < STRAY_SHARE && !areMostDays(month, days);
}

const indexOf = (month: Month): number => Number(month.slice(0, 4)) * 12 + Number(month.slice(5));

/**
 * Moves the dates of stray months into the nearest main month. Of two as near it is the later, because publishers file
 * a row under the month in which it ended. `edge` is the word for one row, and `rows` the number of rows of each
 * assignment.
 */
export function joinStrays(
  { file, edge }: { file: string; edge: string },
  assignments: Assignment[],
  rows: number[],
): { assignments: Assignment[]; warnings: string[] } {
  const sizes = new Map<Month, number>();
  const days = new Map<Month, Set<number | null>>();
  for (const [at, assignment] of assignments.entries()) {
    if (!('month' in assignment) || !rows[at]) continue;
    const { month, date } = assignment;
    sizes.set(month, (sizes.get(month) ?? 0) + rows[at]);
    days.set(month, (days.get(month) ?? new Set()).add(date.day));
  }
  const largest = Math.max(...sizes.values());
  const months = [...sizes.keys()].sort();
  const mains = months.filter(
    (month) => !areStrays(month, (sizes.get(month) ?? 0) / largest, days.get(month)?.size ?? 0),
  );
  const homes = new Map<Month, Month>();
  for (const month of months) {
    const distance = (main: Month): number => Math.abs(indexOf(main) - indexOf(month));
    homes.set(
      month,
      mains.reduce((best, main) => (distance(main) <= distance(best) ? main : best)),
    );
  }
  const warnings = mains.flatMap((main) => {
    const strays = months.filter((month) => month !== main && homes.get(month) === main);
    const count = strays.reduce((sum, month) => sum + (sizes.get(month) ?? 0), 0);
    if (count === 0) return [];
    return [
      `${file} has ${counted(count, `stray ${edge}`)} that began in ${describeMonths(strays)}. ` +
        `Stray ${edge}s keep their own dates and belong to ${main}.`,
    ];
  });
  return {
    assignments: assignments.map((at) => ('month' in at ? { ...at, month: homes.get(at.month) ?? at.month } : at)),
    warnings,
  };
}
