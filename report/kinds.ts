import type { KindName } from '../model/kinds.ts';
import { FLIGHT_REPORT } from './flights/edition.ts';
import type { Edition, Labelled } from './page/page.ts';
import type { Naming, PeriodResults, Weight } from './period-results.ts';
import { TRIP_REPORT } from './trips/edition.ts';

export interface KindReport {
  naming: Naming;
  /** The results that the front page needs, beside those that every kind's does. */
  frontResults: readonly string[];
  // These are declared as methods, which lets each ask for the data of its own kind.
  /** The figures under the headline. They need only the result `summary`. */
  totals(results: PeriodResults): Promise<Labelled[]>;
  /** With `frontOnly` it has no sections, and costs little. */
  edition(results: PeriodResults, frontOnly?: boolean): Promise<Edition>;
  /** What its places and routes can be weighed by beside their number of edges, if the data has that column. */
  weight?: Weight;
}

export const KIND_REPORTS: Readonly<Record<KindName, KindReport>> = {
  flights: FLIGHT_REPORT,
  trips: TRIP_REPORT,
};
