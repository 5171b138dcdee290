import { describeMonths, type Month } from '../../model/calendar/month.ts';
import { counted } from '../../util/words.ts';
import type { Placement } from './calendar.ts';

/** A month with less than this share of the rows of its table's largest month is a stray. */
export const STRAY_SHARE = 0.01;

const indexOf = (month: Month): number => Number(month.slice(0, 4)) * 12 + Number(month.slice(5));

/**
 * Moves the dates of stray months into the nearest main month. Of two as near it is the later, because publishers file
 * a trip under the month in which it ended. `rows` is the number of rows of each placement.
 */
export function joinStrays(
  file: string,
  placements: Placement[],
  rows: number[],
): { placements: Placement[]; warnings: string[] } {
  const sizes = new Map<Month, number>();
  for (const [at, placement] of placements.entries()) {
    if ('month' in placement && rows[at]) sizes.set(placement.month, (sizes.get(placement.month) ?? 0) + rows[at]);
  }
  const least = STRAY_SHARE * Math.max(...sizes.values());
  const months = [...sizes.keys()].sort();
  const mains = months.filter((month) => (sizes.get(month) ?? 0) >= least);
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
      `${file} has ${counted(count, 'stray trip')} that began in ${describeMonths(strays)}. ` +
        `Stray trips keep their own dates and belong to ${main}.`,
    ];
  });
  return {
    placements: placements.map((at) => ('month' in at ? { ...at, month: homes.get(at.month) ?? at.month } : at)),
    warnings,
  };
}
