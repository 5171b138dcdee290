import type { KindName } from '../model/kinds.ts';
import { FLIGHT_FORMAT } from './flights/format.ts';
import type { KindFormat } from './kind-format.ts';
import { TRIP_FORMAT } from './trips/format.ts';

/**
 * A table is of the first kind that recognises its header. Trips come before flights, since a bike's trip may call its
 * ends origin and destination too.
 */
export const KIND_FORMATS: Readonly<Record<KindName, KindFormat>> = {
  trips: TRIP_FORMAT,
  flights: FLIGHT_FORMAT,
};
