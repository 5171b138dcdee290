import { demandSection } from '../../../report/trips/demand.ts';
import { ROUTE_COLUMNS } from '../../../report/trips/station-map.ts';
import type { KindPages } from '../kinds.ts';

export const TRIP_PAGES: KindPages = {
  routeColumns: { distance: ROUTE_COLUMNS.distance },
  departing: {},
  narrowedResults: ['demand', 'demand-hour', 'demand-weekday', 'demand-weekend', 'demand-weekday-hour'],
  narrowed: (results) => Promise.resolve(demandSection(results)),
  carriers: () => Promise.resolve([]),
};
