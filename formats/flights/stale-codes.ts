import type { StaleTest } from '../kind-format.ts';
import type { AirportTable } from './airport-table.ts';

/** A month is stale if it took its codes from the airport table, and one of its IDs now means another code. */
export function staleCodesTest(airports: AirportTable): StaleTest {
  return async ({ manifest, codesById }) => {
    const lookedUp = manifest.report.tables.some(({ usedReference }) => usedReference);
    if (manifest.referenceVersion === airports.idVersion || !lookedUp) return false;
    return (await codesById()).some(([id, code]) => (airports.codeOf(id) ?? code) !== code);
  };
}
