import type { KindName } from '../model/kinds.ts';
import type { Place } from '../model/network/network.ts';
import type { ImportedReference } from '../model/network/reference.ts';
import type { DescribePlace, JoinedPlaces, MonthPlaces } from './kind-format.ts';
import { KIND_FORMATS } from './kinds.ts';

/** What some months' files say of their places, with the imported lists laid over it. */
export function joinLists(kind: KindName, imported: ImportedReference, months: MonthPlaces): Promise<JoinedPlaces> {
  return KIND_FORMATS[kind].joinLists(imported, months);
}

/** What is known of a place by its code. `places` is what `joinLists` gave and what was known before, the oldest first. */
export function describerOf(
  kind: KindName,
  imported: ImportedReference,
  places: readonly Place[],
): Promise<DescribePlace> {
  return KIND_FORMATS[kind].describer(imported, places);
}
