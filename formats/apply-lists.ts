// What a dataset's imported lists mean for the places and months that it has.
import type { Month } from '../model/calendar/month.ts';
import type { KindName } from '../model/kinds.ts';
import type { Place } from '../model/network/network.ts';
import type { ImportedReference } from '../model/network/reference.ts';
import type { DescribePlace, JoinedPlaces, MonthPlaces, StoredMonth } from './kind-format.ts';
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

/**
 * The months whose files would read differently now that `added` has been merged into `imported`. `stored` is not
 * iterated when the import cannot matter, so it may fetch each month as it is asked for.
 */
export async function findStaleMonths(
  kind: KindName,
  { imported, added }: { imported: ImportedReference; added: ImportedReference },
  stored: AsyncIterable<[Month, StoredMonth]>,
): Promise<Month[]> {
  const isStale = await KIND_FORMATS[kind].staleTest(imported, added);
  if (!isStale) return [];
  const stale = new Set<Month>();
  for await (const [month, contents] of stored) if (!stale.has(month) && (await isStale(contents))) stale.add(month);
  return [...stale].sort();
}
