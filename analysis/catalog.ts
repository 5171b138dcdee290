import { KIND_NAMES, type KindName } from '../model/kinds.ts';
import { type Additions, type Analysis, NO_ADDITIONS } from '../model/query/analysis.ts';
import type { RowWith } from '../model/query/columns.ts';
import type { Row } from '../model/query/table.ts';
import { KIND_ANALYSES } from './kinds.ts';
import { NETWORK_ANALYSES } from './network/entries.ts';
import { OVERVIEWS, SUMMARY } from './overview/entries.ts';
import { narrowable } from './running/narrowing.ts';
import { orderable } from './running/ordering.ts';
import { questionAnalysis } from './sql/entries.ts';

const OF_PERIOD = [
  SUMMARY,
  ...KIND_NAMES.map((kind) =>
    orderable(narrowable({ ...KIND_ANALYSES[kind].placeListing, onlyFor: kind }), 'departures'),
  ),
  ...OVERVIEWS,
];
const OF_KINDS = KIND_NAMES.flatMap((kind) =>
  KIND_ANALYSES[kind].own.map((analysis) => ({ ...analysis, onlyFor: kind })),
);
const OF_NETWORK = NETWORK_ANALYSES.map((analysis) => narrowable(analysis));
const ENTRIES = [...OF_PERIOD, ...OF_NETWORK, ...OF_KINDS];

/** The same by task, as the help lists them. */
export const ANALYSIS_GROUPS: Readonly<Record<string, readonly Analysis[]>> = {
  'What a period holds': OF_PERIOD,
  ...Object.fromEntries(
    KIND_NAMES.map((kind) => [`About ${kind}`, OF_KINDS.filter(({ onlyFor }) => onlyFor === kind)]),
  ),
  'The shape of the network': OF_NETWORK,
};

/**
 * The analyses that every dataset has, in the order of the manual and of the archive. A new one is a file that exports
 * `compute`, an entry in its folder's entries.ts, and a section of docs/analyses.md.
 */
export const BUILT_IN: readonly Analysis[] = ENTRIES;

/** All that a dataset can be asked, including what is for another kind. A question keeps a name that a later release has built in. */
export function catalogOf({ questions }: Additions): Analysis[] {
  const isTaken = ({ name }: Analysis): boolean => questions.some((question) => question.name === name);
  return [...BUILT_IN.filter((analysis) => !isTaken(analysis)), ...questions.map(questionAnalysis)];
}

export function analysesOf(kind: KindName, additions = NO_ADDITIONS): Analysis[] {
  return catalogOf(additions).filter(({ onlyFor = kind }) => onlyFor === kind);
}

type ShapesOf<Declared> = Declared extends (...given: never[]) => infer Shapes ? Shapes : Declared;

type BuiltInRows = { [Entry in (typeof ENTRIES)[number] as Entry['name']]: RowWith<ShapesOf<Entry['columns']>> };

/** A row of the analysis with this name. Only the built-in ones are known when a program is compiled. */
export type RowOf<Name extends string> = Name extends keyof BuiltInRows ? BuiltInRows[Name] : Row;
