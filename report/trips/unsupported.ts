import type { Omission } from '../page/page.ts';
import type { Source } from '../source.ts';

/** Why a result on trips has nothing to show. The artefacts themselves are spelt out at the top of the page. */
export function unsupported(source: Source, title: string, name: string, columns: readonly string[]): Omission {
  const omission =
    source.lacking(title, columns) ?? source.without(title, name, 'No trip has the values that it needs.');
  return omission.reason.includes('would mislead')
    ? { title, reason: 'A chart would only show the artefacts that are named at the top.' }
    : omission;
}
