import type { KindName } from '../model/kinds.ts';
import { flightEdition } from './flights/edition.ts';
import type { KindReport } from './kind-report.ts';
import { tripEdition } from './trips/edition.ts';

export const KIND_REPORTS: Readonly<Record<KindName, KindReport>> = {
  flights: { edition: flightEdition },
  trips: { edition: tripEdition },
};
