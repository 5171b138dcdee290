import type { Analysis } from './running/analysis.ts';
import { FLIGHT_ANALYSES } from './flights/entries.ts';
import { GRAPH_ANALYSES } from './network/entries.ts';
import { OVERVIEWS } from './overview/entries.ts';
import { TRIP_ANALYSES } from './trips/entries.ts';

/** A new analysis is a file that exports `compute`, an entry in one of these lists, and a section of docs/analyses.md. */
export const CATALOG: readonly Analysis[] = [...OVERVIEWS, ...GRAPH_ANALYSES, ...FLIGHT_ANALYSES, ...TRIP_ANALYSES];
