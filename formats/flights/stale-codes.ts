import type { ReadingReport } from '../../model/records/reading.ts';
import type { StaleTest } from '../kind-format.ts';
import type { AirportTable } from './airport-table.ts';

/** It must not be reworded: in a manifest of the first release, this guess is the only record that codes were looked up. */
export const IDS_RESOLVED = 'Airport IDs without a code were resolved to their latest code.';

function resolvedIds({ tables }: ReadingReport): boolean {
  return tables.some(({ usedReference, guesses }) => usedReference ?? guesses.includes(IDS_RESOLVED));
}

/** A month is stale if it took its codes from the airport table, and one of its IDs now means another code. */
export function staleCodesTest(airports: AirportTable): StaleTest {
  return async ({ manifest, codesById }) => {
    if (manifest.referenceVersion === airports.idVersion || !resolvedIds(manifest.report)) return false;
    return (await codesById()).some(([id, code]) => (airports.codeOf(id) ?? code) !== code);
  };
}
