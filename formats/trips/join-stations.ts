import type { Month } from '../../model/calendar/month.ts';
import type { Place } from '../../model/network/network.ts';
import type { ImportedReference } from '../../model/network/reference.ts';
import type { JoinedPlaces, MonthPlaces } from '../kind-format.ts';
import { mergePlaces } from '../reference/place.ts';
import { chooseColumns } from './join-column.ts';
import { JoinTally } from './join-tally.ts';
import { placeOf } from './station-match.ts';

/** Each month is joined by itself, since a system can change its codes from one month to the next. */
export async function joinStations(imported: ImportedReference, months: MonthPlaces): Promise<JoinedPlaces> {
  const lists = (imported.stationLists ?? []).map((list) => ({ list, tallies: new Map<string, JoinTally>() }));
  const byCode = new Map<string, Place>();
  const join = (month: Month, places: readonly Place[]): void => {
    mergePlaces(places, byCode);
    for (const { list, tallies } of lists) {
      const choice = chooseColumns(list, places);
      const key = [choice.verdict, ...choice.columns.map(({ column }) => column)].join('\n');
      const tally = tallies.get(key) ?? new JoinTally(list, choice);
      tallies.set(key, tally.add(month, places, choice));
      if (choice.verdict !== 'joined') continue;
      const found = new Map(choice.columns.toReversed().flatMap((column) => [...column.found]));
      mergePlaces(
        [...found].map(([code, station]) => placeOf(code, station)),
        byCode,
      );
    }
  };
  for await (const { month, places } of months) if (places.length > 0) join(month, places);
  const matches = lists.flatMap(({ tallies }) => [...tallies.values()].map((tally) => tally.result()));
  return { places: [...byCode.values()], matches };
}
