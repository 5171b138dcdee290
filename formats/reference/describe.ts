import type { KindName } from '../../model/kinds.ts';
import type { Place } from '../../model/network/network.ts';
import type { ImportedReference } from '../../model/network/reference.ts';
import { loadAirportTable } from '../flights/airport-table.ts';
import { stationDescriber } from '../trips/station-table.ts';

/** What is known of a node by its code. `places` is what trip files say of their stations, the oldest first. */
export async function describerOf(
  kind: KindName,
  imported: ImportedReference,
  places: readonly Place[],
): Promise<(code: string) => Place> {
  return kind === 'trips' ? stationDescriber(imported, places) : (await loadAirportTable(imported)).describe;
}
