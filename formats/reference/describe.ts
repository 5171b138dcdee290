import type { KindName } from '../../model/kinds.ts';
import type { Airport } from '../../model/network.ts';
import type { ImportedReference } from '../../model/reference.ts';
import { loadAirportTable } from './airport-table.ts';
import { stationDescriber } from './station-table.ts';

/** What is known of a node by its code. `places` is what trip files say of their stations, the oldest first. */
export async function describerOf(
  kind: KindName,
  imported: ImportedReference,
  places: readonly Airport[],
): Promise<(code: string) => Airport> {
  return kind === 'trips' ? stationDescriber(imported, places) : (await loadAirportTable(imported)).describe;
}
