import { InputError } from '../../model/errors.ts';
import { COUNT_COLUMN } from '../../model/network/network.ts';
import type { ColumnAccount, ReadOptions } from '../../model/records/reading.ts';
import { accountOf } from '../columns/account.ts';
import { checkRivals, hintsOn, proposalsFor } from '../columns/advice.ts';
import { columnFlag } from '../columns/flags.ts';
import { ENDS, type Match, matchColumns } from '../columns/match.ts';
import { chooseSpares, type Spares } from '../columns/spares.ts';
import { UnusableFileError } from '../refusals.ts';
import { hasMarks } from '../tables/columns.ts';
import type { SampledTable } from '../tables/file-table.ts';
import { type Recogniser, unknownLayout } from '../tables/recogniser.ts';
import { mapsTotals, withAmounts } from './amounts.ts';
import type { ColumnMapping } from './mapping.ts';
import { CLAIMS, type RowKind } from './row-kind.ts';
import { withoutSubtotals } from './subtotals.ts';

/** How a table is to be read. */
export interface TablePlan {
  kind: RowKind;
  mapping: ColumnMapping;
  columns: ColumnAccount;
  spares: Spares;
  guesses: string[];
  warnings: string[];
  /** Set when a vague name was taken for a count: how to read the table if that count is 1 in every row. */
  ifAllOnes?: () => TablePlan;
}

/** The kinds that the flags leave: the one of `--kind`, and those that have every field that a flag names. */
function allowedKinds(kinds: RowKind[], options: ReadOptions): RowKind[] {
  const named = Object.keys({ ...options.columns, ...options.set });
  return kinds.filter(({ name, fields }) => name === (options.kind ?? name) && named.every((field) => field in fields));
}

/** Chooses a table's kind and columns, or refuses it with the flags that would settle the doubt. */
export function planTable(
  table: SampledTable,
  kinds: RowKind[],
  options: ReadOptions,
  recogniser: Recogniser,
): TablePlan {
  for (const { marks, named, is, instead } of kinds.flatMap(({ otherFiles }) => otherFiles)) {
    if (hasMarks(table.header, marks) || named?.test(table.name.split(/[/\\]/).at(-1) ?? '')) {
      throw new UnusableFileError(table.name, `it is ${is}`, instead);
    }
  }
  try {
    const { kind, match } = chooseKind(table, kinds, options, recogniser);
    const plan = planAs(kind, match);
    if (match.found.get(COUNT_COLUMN)?.by !== 'meaning') return plan;
    const uncounted = { ...options, columns: { ...options.columns, [COUNT_COLUMN]: '' } };
    return { ...plan, ifAllOnes: () => planAs(kind, matchColumns(table, kind, uncounted)) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const isGarbled = table.sample.some((cells) => cells.some((cell) => table.decoding?.isGarbled(cell)));
    const remedy = isGarbled
      ? `${error.remedy}. Some of its values do not decode, so it may only lack --encoding`
      : error.remedy;
    // In a zip, a table of a known layout is never passed over.
    const mayBePassedOver = error instanceof UnusableFileError && !kinds.some(({ isHeader }) => isHeader(table.header));
    throw new (mayBePassedOver ? UnusableFileError : InputError)(table.name, error.reason, remedy);
  }
}

function chooseKind(
  table: SampledTable,
  kinds: RowKind[],
  options: ReadOptions,
  recogniser: Recogniser,
): { kind: RowKind; match: Match } {
  const allowed = allowedKinds(kinds, options);
  const candidates = allowed.map((kind) => {
    const match = matchColumns(table, kind, options);
    return { kind, match, claim: kind.claim(match) };
  });
  const [best] = CLAIMS.flatMap((claim) => candidates.filter((each) => each.claim === claim));
  const chosen = allowed.length === 1 ? candidates[0] : best?.claim === 'barely' ? undefined : best;
  if (chosen) return chosen;
  const proposals = best ? endsOf(best.match).map(([end, header]) => columnFlag(end, header)) : [];
  const choices = allowed.map(({ name }) => `--kind ${name}`).join(' or ');
  throw unknownLayout(
    table,
    recogniser,
    proposals.length === 2 ? `To read it all the same, add ${proposals.join(' ')} and ${choices}` : undefined,
  );
}

function endsOf(match: Match): [end: string, header: string][] {
  const proposals = proposalsFor(match, ENDS);
  return ENDS.flatMap((end): [string, string][] => {
    const column = (match.found.get(end) ?? match.found.get(`${end}Name`))?.column ?? proposals.get(end);
    return column ? [[end, column.argument]] : [];
  });
}

function planAs(kind: RowKind, match: Match): TablePlan {
  checkRivals(match);
  const counted = withAmounts(kind.mapColumns(match), match);
  const mapping = mapsTotals(counted) ? withoutSubtotals(counted, match) : counted;
  const spares = chooseSpares(match, kind.name);
  return {
    kind,
    mapping,
    columns: accountOf(match, spares),
    spares,
    guesses: match.guesses,
    warnings: [...match.warnings, ...hintsOn(match)],
  };
}
