import type { UnsupportedError } from '../model/errors.ts';
import type { KindName } from '../model/kinds.ts';
import type { Network } from '../model/network/network.ts';
import type { Analysis, AnalysisModule } from '../model/query/analysis.ts';
import type { ResultColumns } from '../model/query/columns.ts';
import type { PeriodData } from '../model/query/period-data.ts';
import { FLIGHT_ANALYSES } from './flights/entries.ts';
import type { EdgeLabel } from './languages/motif/on-edges.ts';
import { TRIP_ANALYSES } from './trips/entries.ts';

/** A kind's own analyses, and what the shared ones need to know of it. Every command loads this, so keep it light. */
export interface KindAnalyses {
  /** Lists its places. Its name must be the plural of the kind's word for a place, because messages derive it that way. */
  placeListing: Analysis;
  /** The other analyses that make sense for this kind alone. */
  own: readonly Analysis[];
  summary: { columns: ResultColumns; load: () => Promise<AnalysisModule> };
  /** The columns that `routes` prints. */
  routeColumns: ResultColumns;
  /** The edge fields by whose mean `routes` can be sorted. */
  routeOrders: readonly string[];
  /** What a reader must know of the measures in an answer. `asked` has its columns and its parameters. */
  measureNotes: (data: PeriodData, asked: string) => string[];
  /** What a reader must know beside a list of routes, and beside any distance. */
  routeNotes: (network: Network) => string[];
  distanceNotes: (network: Network) => string[];
  /** The refusal of a question about distances when none is known. */
  lackingDistances: (data: PeriodData, asker: string) => UnsupportedError;
  /** The question that lists a period's carriers. Null for a kind that has no carriers. */
  carrierListing: string | null;
  edgeLabel: EdgeLabel;
}

export const KIND_ANALYSES = {
  flights: FLIGHT_ANALYSES,
  trips: TRIP_ANALYSES,
} as const satisfies Record<KindName, KindAnalyses>;
