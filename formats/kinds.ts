import type { KindName } from '../model/kinds.ts';
import { FLIGHT_FORMAT } from './flights/format.ts';
import type { KindFormat } from './kind-format.ts';
import { TRIP_FORMAT } from './trips/format.ts';

export const KIND_FORMATS: Readonly<Record<KindName, KindFormat>> = {
  trips: TRIP_FORMAT,
  flights: FLIGHT_FORMAT,
};
