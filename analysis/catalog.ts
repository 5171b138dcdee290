import { KIND_NAMES, type KindName } from '../model/kinds.ts';
import type { Analysis } from '../model/query/analysis.ts';
import { KIND_ANALYSES } from './kinds.ts';
import { NETWORK_ANALYSES } from './network/entries.ts';
import { OVERVIEWS, SUMMARY } from './overview/entries.ts';

export interface CatalogEntry extends Analysis {
  /** Set on the analyses that a kind supplies. The others make sense for every kind. */
  onlyFor?: KindName;
}

/**
 * In the order of the help and of the archive. A new analysis is a file that exports `compute`, an entry in its
 * folder's entries.ts, and a section of docs/analyses.md.
 */
export const CATALOG: readonly CatalogEntry[] = [
  SUMMARY,
  ...KIND_NAMES.map((kind) => ({ ...KIND_ANALYSES[kind].placeListing, onlyFor: kind })),
  ...OVERVIEWS,
  ...NETWORK_ANALYSES,
  ...KIND_NAMES.flatMap((kind) => KIND_ANALYSES[kind].own.map((analysis) => ({ ...analysis, onlyFor: kind }))),
];

export function analysesOf(kind: KindName): CatalogEntry[] {
  return CATALOG.filter(({ onlyFor = kind }) => onlyFor === kind);
}
