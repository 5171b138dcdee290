import type { Omission } from '../page/page.ts';
import type { ArchivedRun } from '../archived-run.ts';

/**
 * Why a result on trips has nothing to show. `columns` are those that its analysis requires. With them in the files, a
 * run skips these analyses only when artefacts spoil every month, and those are spelt out at the top of the page.
 */
export function unsupported(run: ArchivedRun, title: string, name: string, columns: readonly string[]): Omission {
  const reason = run.manifest.skipped.some((skipped) => skipped.name === name)
    ? 'A chart would only show the artefacts that are named at the top.'
    : 'No trip has the values that it needs.';
  return run.lacking(title, columns) ?? { title, reason };
}
