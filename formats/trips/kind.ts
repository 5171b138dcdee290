import { TRIP_COLUMNS } from '../../model/trips/columns.ts';
import { spelledHash } from '../rows/digest.ts';
import type { RowKind } from '../rows/kind.ts';
import { isTripHeader } from './names.ts';
import { stationsIn } from './places.ts';
import { planTrips } from './plan.ts';
import { reviewTrips } from './review.ts';

export const TRIP_KIND: RowKind = {
  things: 'trips',
  columns: TRIP_COLUMNS,
  required: [],
  identity: { columns: ['start', 'seconds'], also: ['bike', 'origin', 'destination'], words: 'start and length' },
  hash: spelledHash(TRIP_COLUMNS),
  strays: 'joined',
  personal: true,
  needs:
    'Trips need two stations (start_station_id and end_station_id, or Ciclo_Estacion_Retiro and Ciclo_Estacion_Arribo), ' +
    'or a bike (Bici or Bike ID) with a start or a duration',
  isHeader: isTripHeader,
  plan: planTrips,
  places: stationsIn,
  review: reviewTrips,
};
