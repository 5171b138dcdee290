import { joinLists } from '../formats/apply-lists.ts';
import type { JoinedPlaces, PlacesOfMonth } from '../formats/kind-format.ts';
import type { Month } from '../model/calendar/month.ts';
import type { ImportedReference } from '../model/network/reference.ts';
import { readMonthManifest } from '../stores/bucket/clean.ts';
import { listLoads } from '../stores/graph/loads.ts';
import type { Session } from './session.ts';

/** Joins the imported lists to the months in the graph, or to some of them, and says how many places each matched. */
export async function joinLoadedMonths(
  { dataset, listener, stores }: Session,
  table: ImportedReference,
  only?: readonly Month[],
): Promise<JoinedPlaces> {
  const { bucket, graph } = await stores();
  const loads = (await listLoads(graph, dataset)).filter(
    ({ state, month }) => (state === 'published' || state === 'loading') && (only?.includes(month) ?? true),
  );
  async function* months(): AsyncGenerator<PlacesOfMonth> {
    for (const { month, reading } of loads) {
      yield { month, places: (await readMonthManifest(bucket, dataset, month, reading)).places };
    }
  }
  const joined = loads[0] ? await joinLists(loads[0].kind, table, months()) : { places: [], matches: [] };
  for (const { message } of joined.matches) listener.say(message);
  return joined;
}
