import type { Analysis } from './analysis.ts';
import { FLIGHT_ANALYSES } from './catalog/flights.ts';
import { GRAPH_ANALYSES } from './catalog/graph.ts';
import { OVERVIEWS } from './catalog/overview.ts';
import { TRIP_ANALYSES } from './catalog/trips.ts';

/** A new analysis is a file that exports `run`, an entry in one of these lists, and a section of docs/analyses.md. */
export const CATALOG: readonly Analysis[] = [...OVERVIEWS, ...GRAPH_ANALYSES, ...FLIGHT_ANALYSES, ...TRIP_ANALYSES];
