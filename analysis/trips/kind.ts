import type { KindAnalyses } from '../kind-analyses.ts';
import { STATIONS, TRIP_ENTRIES } from './entries.ts';
import { distanceNotes, lackingCoordinates } from './straight-lines.ts';

export const TRIP_ANALYSES: KindAnalyses = {
  placeListing: STATIONS,
  own: TRIP_ENTRIES,
  loadSummary: () => import('./summary.ts'),
  routeColumns: ['origin', 'destination', 'flights', 'distance', 'originName', 'destinationName'],
  routeOrders: [],
  routeNotes: (network) => ['The column flights counts trips.', ...distanceNotes(network)],
  distanceNotes,
  lackingDistances: (_, asker) => lackingCoordinates(asker),
  carrierListing: null,
  // 728 2010-05-01 00:00:03 20>4
  edgeLabel: { fields: ['start', 'bike'], words: (text) => [text('bike'), text('start')] },
};
