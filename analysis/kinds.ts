import type { KindName } from '../model/kinds.ts';
import { FLIGHT_ANALYSES } from './flights/kind.ts';
import type { KindAnalyses } from './kind-analyses.ts';
import { TRIP_ANALYSES } from './trips/kind.ts';

export const KIND_ANALYSES: Readonly<Record<KindName, KindAnalyses>> = {
  flights: FLIGHT_ANALYSES,
  trips: TRIP_ANALYSES,
};
