import type { KindName } from '../../model/kinds.ts';
import type { Condition } from '../../model/query/condition.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import type { Section } from '../../report/page/page.ts';
import type { ColumnsByKey } from '../../report/page/table.ts';
import type { PeriodResults } from '../../report/period-results.ts';
import type { Carrier } from '../protocol.ts';
import { FLIGHT_PAGES } from './flights/pages.ts';
import { TRIP_PAGES } from './trips/pages.ts';

/** What the explorer shows of a kind, beyond what its report does. Methods may ask for their own kind's data. */
export interface KindPages {
  /** The figures of a route that a page shows: `distance`, and the kind's measures. */
  routeColumns: ColumnsByKey;
  /** What a place's page calls a sum over the routes that leave it, where the plain label would mean those that arrive too. */
  departing: Partial<Record<string, string>>;
  /** The results from which `narrowed` is made. They are given only the edges of one place or route. */
  narrowedResults: readonly string[];
  narrowed(results: PeriodResults, where: Condition | null): Promise<Section>;
  /** Largest first. */
  carriers(data: PeriodData): Promise<Carrier[]>;
}

export const KIND_PAGES: Readonly<Record<KindName, KindPages>> = { flights: FLIGHT_PAGES, trips: TRIP_PAGES };
