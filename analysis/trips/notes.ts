import { UnsupportedError } from '../../model/errors.ts';
import type { Network } from '../../model/network/network.ts';
import type { TripTotals } from '../../model/trips/scans.ts';
import { ratio, sumOf } from '../../util/arithmetic.ts';
import { counted } from '../../util/words.ts';

const REMEDY = 'Import a station list with "flightgraph reference FILE".';

/** What a reader must know beside any distance between stations. */
export function distanceNotes(network: Network): string[] {
  return [
    'Distances are straight lines between stations, in kilometres: the way ridden is longer, and a round trip counts as 0.',
    ...coordinateNotes(network),
  ];
}

export function coordinateNotes({ places }: Network): string[] {
  const unplaced = places.filter(({ latitude, longitude }) => latitude === null || longitude === null).length;
  return unplaced === 0
    ? []
    : [
        `Coordinates, and so distances, are missing for ${unplaced === places.length ? 'every station' : counted(unplaced, 'station')}. ${REMEDY}`,
      ];
}

export function lackingCoordinates(asker: string): UnsupportedError {
  return new UnsupportedError(`${asker} needs the stations' coordinates, which are not known. ${REMEDY}`);
}

export function meanMinutes(groups: readonly TripTotals[]): number | null {
  return ratio(
    sumOf(groups, ({ timedSeconds }) => timedSeconds),
    sumOf(groups, ({ timedTrips }) => timedTrips) * 60,
  );
}

/** Says how many trips the means leave out, if any. */
export function oddLengthNotes(groups: readonly TripTotals[], leftOutOf = 'means'): string[] {
  const [long, negative] = [
    sumOf(groups, ({ over24Hours }) => over24Hours),
    sumOf(groups, ({ negativeLength }) => negativeLength),
  ];
  const parts = [
    ...(long > 0 ? [`${counted(long, 'trip')} of over 24 hours`] : []),
    ...(negative > 0 ? [`${counted(negative, 'trip')} of negative length`] : []),
  ];
  return parts.length === 0 ? [] : [`Counted, but kept out of ${leftOutOf}: ${parts.join(' and ')}.`];
}
