import { KIND_NAMES, type KindName } from '../model/kinds.ts';
import { type Additions, type Analysis, NO_ADDITIONS } from '../model/query/analysis.ts';
import type { RowWith } from '../model/query/columns.ts';
import type { Row } from '../model/query/table.ts';
import { KIND_ANALYSES } from './kinds.ts';
import { NETWORK_ANALYSES } from './network/entries.ts';
import { OVERVIEWS, SUMMARY } from './overview/entries.ts';
import { narrowable } from './running/narrowing.ts';

const ENTRIES = [
  SUMMARY,
  ...KIND_NAMES.map((kind) => narrowable({ ...KIND_ANALYSES[kind].placeListing, onlyFor: kind })),
  ...OVERVIEWS,
  ...NETWORK_ANALYSES.map((analysis) => narrowable(analysis)),
  ...KIND_NAMES.flatMap((kind) => KIND_ANALYSES[kind].own.map((analysis) => ({ ...analysis, onlyFor: kind }))),
];

/**
 * The analyses that every dataset has, in the order of the help and of the archive. A new one is a file that exports
 * `compute`, an entry in its folder's entries.ts, and a section of docs/analyses.md.
 */
export const BUILT_IN: readonly Analysis[] = ENTRIES;

/** All that a dataset with these additions can be asked, including what is for another kind. */
export function catalogOf({ analyses }: Additions): Analysis[] {
  return [...BUILT_IN, ...analyses];
}

export function analysesOf(kind: KindName, additions = NO_ADDITIONS): Analysis[] {
  return catalogOf(additions).filter(({ onlyFor = kind }) => onlyFor === kind);
}

type ShapesOf<Declared> = Declared extends (...given: never[]) => infer Shapes ? Shapes : Declared;

type BuiltInRows = { [Entry in (typeof ENTRIES)[number] as Entry['name']]: RowWith<ShapesOf<Entry['columns']>> };

/** A row of the analysis with this name. Only the built-in ones are known when a program is compiled. */
export type RowOf<Name extends string> = Name extends keyof BuiltInRows ? BuiltInRows[Name] : Row;
