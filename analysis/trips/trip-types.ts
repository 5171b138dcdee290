import type { Compute } from '../../model/query/analysis.ts';
import { KILOMETRE_BOUNDS, MINUTE_BOUNDS, type TripData } from '../../model/trips/scans.ts';
import { ratio, sumOf } from '../../util/arithmetic.ts';
import { edgeFilter } from '../languages/where/filters.ts';
import { largestFirst } from '../rows/ranking.ts';
import { requireColumns } from '../running/requirements.ts';
import { findArtefacts, withoutArtefacts } from './artefacts.ts';
import { distanceNotes, meanMinutes, oddLengthNotes } from './notes.ts';

/** The classes in ascending order, which is also the order of their numbers from -1. */
export const DURATIONS = ['negative', ...spans(MINUTE_BOUNDS, 'min'), 'over 24 h'];
export const DISTANCES = ['round trip', ...spans(KILOMETRE_BOUNDS, 'km')];

export const compute: Compute<TripData> = async (data, parameters) => {
  requireColumns(data, 'trip-types', ['seconds']);
  const filter = await edgeFilter(data, parameters);
  const { where, notes } = await withoutArtefacts(data, 'trip-types', ['totals'], filter);
  const groups = await (await data.scans()).totals(['durationClass', 'distanceClass'], where);
  const all = sumOf(groups, ({ trips }) => trips);
  const nameOf = (names: string[], index: number | null): string | null =>
    index === null ? null : (names[index + 1] ?? null);
  const rows = groups.map((group) => ({
    duration: nameOf(DURATIONS, group.durationClass),
    distance: nameOf(DISTANCES, group.distanceClass),
    trips: group.trips,
    share: ratio(group.trips, all),
    meanMinutes: meanMinutes([group]),
    meanKilometres: group.timedTrips === 0 ? null : ratio(group.metres, group.trips * 1000),
  }));
  const network = await data.network();
  if (rows.length > 0) {
    notes.push(...oddLengthNotes(groups), ...(await findArtefacts(data, ['speed'])).notes);
    if (network.routes.length > 0) notes.push(...distanceNotes(network));
  }
  return {
    rows: largestFirst(rows, (row) => row.trips),
    notes,
  };
};

function spans(bounds: readonly number[], unit: string): string[] {
  return [0, ...bounds].map(
    (from, index) => `${from}${index < bounds.length ? `-${String(bounds[index])}` : '+'} ${unit}`,
  );
}
