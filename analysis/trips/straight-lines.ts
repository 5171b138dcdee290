import { UnsupportedError } from '../../model/errors.ts';
import type { Network } from '../../model/network/network.ts';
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
