import type { Omission } from '../page/page.ts';
import type { PeriodResults } from '../period-results.ts';

/**
 * Why a result on trips has nothing to show. `columns` are those that its analysis requires. With them in the files, a
 * run skips these analyses only when artefacts spoil every month, and those are spelt out at the top of the page.
 */
export function unsupported(results: PeriodResults, title: string, name: string, columns: readonly string[]): Omission {
  const reason =
    results.whySkipped(name) !== null
      ? 'A chart would only show the artefacts that are named at the top.'
      : 'No trip has the values that it needs.';
  return results.lacking(title, columns) ?? { title, reason };
}
