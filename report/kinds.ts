import type { KindName } from '../model/kinds.ts';
import type { Naming, ReportInput } from './archived-run.ts';
import { flightEdition, NAMING as FLIGHT_NAMING } from './flights/edition.ts';
import type { Edition } from './page/page.ts';
import { NAMING as TRIP_NAMING, tripEdition } from './trips/edition.ts';

interface KindReport {
  naming: Naming;
  /**
   * Declared as a method, which lets an edition ask for the data of its own kind. With `frontOnly` it has no sections,
   * and costs little.
   */
  edition(input: ReportInput, frontOnly?: boolean): Promise<Edition>;
}

export const KIND_REPORTS: Readonly<Record<KindName, KindReport>> = {
  flights: { naming: FLIGHT_NAMING, edition: flightEdition },
  trips: { naming: TRIP_NAMING, edition: tripEdition },
};
