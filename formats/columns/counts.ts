// Whether a table's rows are totals, and which column says how many flights or trips each stands for.
import { InputError } from '../../model/errors.ts';
import { type KindName, KINDS } from '../../model/kinds.ts';
import { COUNT_COLUMN } from '../../model/network/network.ts';
import { listSome } from '../../util/words.ts';
import { printable } from '../refusals.ts';
import { numberOfMonth } from '../values/dates.ts';
import { parseNumber } from '../values/numbers.ts';
import { flagsFor } from './advice.ts';
import { type Column, isConstant } from './column.ts';
import { betraysDates } from './date-fields.ts';
import type { Field } from './field.ts';
import { columnFlag } from './flags.ts';
import { amountsOf, cellsOf } from './inputs.ts';
import { dismiss, freeColumns, isOpen, type Match } from './match.ts';
import { areBetween, mostly } from './value-tests.ts';
import type { Concept } from './vocabulary.ts';

/** Fewer rows can count 1, 2, 3 by chance. */
const FEWEST_NUMBERED = 5;

/** Plain names of a count that do not say of what, the clearest first. The last are as likely something else: pandas names a count `0`. */
const UNNAMED = /^(count(1|star|all|s|of.+)?|cnt|freq(uency)?|cantidad|quantidade|conteo)$/;
const VAGUEST = /^((edge)?weights?|n|num|total|value|size|volume|flows?|0)$/;

/** The concepts that the name of a count can have. */
const OF_A_COUNT: Concept[] = ['flight', 'trip', 'number', 'total', 'scheduled', 'actual', 'in'];

/** What a kind says about telling its totals from its single rows. */
export interface Counting {
  kind: KindName;
  /** What is counted, in the singular or the plural, as the alternatives of a regular expression. */
  nouns: string;
  /** The fields that only a single row can have, such as a time of day. */
  identifying: readonly string[];
  /** The fields that a row of totals keeps. Any other may be a sum there, or a mean. */
  kept: readonly string[];
}

const isCount = (number: number | undefined): boolean => Number.isInteger(number) && Number(number) >= 0;

/** Half will do. A row with a damaged count is then rejected, where otherwise every row would count as one. */
export const areCounts = ({ values }: Column): boolean =>
  mostly(values(), (text) => isCount(parseNumber(text, undefined)), 0.5);

/** `names` are those that leave no doubt. `settleCount` looks for the others, once it is known what else the rows have. */
export function countField(names: string[]): Field {
  return { names, means: [], fits: areCounts };
}

/** Matches plain names such as `flights`, `numflights` and `flightcount`. */
export function countsOf(nouns: string): RegExp {
  const amount =
    'n|no|nb|nr|num|number|numero|count|cnt|total|sum|cantidad|qtd|of|scheduled|daily|weekly|monthly|annual';
  return new RegExp(
    `^((${amount})(of|de)?(${nouns})s?|(${nouns})s|(${nouns})s?(count|counts|cnt|total|volume|frequency|operated|performed|flown))$`,
  );
}

/**
 * Gives the column that says how many each row stands for, if the rows are totals. The match then keeps only the fields
 * that such a row can have. Call it when the rows have been dated.
 */
export function settleCount(match: Match, counting: Counting): Column | undefined {
  if (isOpen(match, COUNT_COLUMN)) guessCount(match, counting);
  const { column, by } = match.found.get(COUNT_COLUMN) ?? {};
  if (!column) return undefined;
  const { edge } = KINDS[counting.kind];
  const off = by === 'meaning' ? ` If each is one ${edge}, add ${columnFlag(counting.kind, '')}.` : '';
  const number = isConstant(column) ? `${column.label} ${edge}s` : `the number of ${edge}s in column ${column.label}`;
  match.guesses.push(`Its rows are totals: each stands for ${number}.${off}`);
  keepOnly(match, [COUNT_COLUMN, ...counting.kept], edge);
  return column;
}

function guessCount(match: Match, counting: Counting): void {
  const spare = freeColumns(match).filter((column) => !isConstant(column) && !numbersRows(column, match));
  refuseMonthColumns(match, spare, counting);
  const [column, ...rivals] =
    [countsOf(counting.nouns), UNNAMED, VAGUEST]
      .map((names) => spare.filter(({ plain, values }) => names.test(plain) && values().length > 0))
      .find((named) => named.length > 0) ?? [];
  if (!column) {
    const suspects = spare.filter((each) => mayCount(each, match, counting));
    if (suspects.length > 0) throw countInDoubt(match, suspects, counting);
    return;
  }
  const own = ownFields(match);
  const [isVague, isIdentified] = [VAGUEST.test(column.plain), own.some((name) => counting.identifying.includes(name))];
  const hasMeasures = !own.every((name) => counting.kept.includes(name));
  if (isIdentified || (isVague && hasMeasures)) {
    // A single row has a weight or a size, and BTS gives each flight a count of 1.
    if ((isVague && isIdentified) || !areCounts(column) || !passesOne(column, match)) return;
    throw countInDoubt(match, [column], counting);
  }
  if (!areCounts(column)) {
    if (!areBetween(column.values(), 0, Infinity)) return;
    throw countInDoubt(match, [column], counting, ', but its values are not whole numbers');
  }
  if (rivals.some((rival) => cellsOf(rival, match.table).join() !== cellsOf(column, match.table).join()))
    throw countInDoubt(match, [column, ...rivals], counting);
  match.found.set(COUNT_COLUMN, { column, by: 'meaning' });
}

function countInDoubt({ table }: Match, columns: Column[], { kind }: Counting, more = ''): InputError {
  const { edge } = KINDS[kind];
  const labels = columns.map(({ label }) => label).join(' or ');
  return new InputError(
    table.name,
    `its rows may be totals: ${labels} could be the number of ${edge}s that a row stands for${more}`,
    `If so, add ${flagsFor(kind, columns)}. If each row is one ${edge}, add ${columnFlag(kind, '')}`,
  );
}

/** A spreadsheet often has a column of counts for each month. */
function refuseMonthColumns({ table }: Match, spare: Column[], { kind }: Counting): void {
  const namesMonth = ({ name }: Column): boolean =>
    /^\D?(19|20)\d\d[-/_.M ]?(0[1-9]|1[0-2])\b|^\d\d?[-/.](\d\d?[-/.])?(19|20)\d\d$/.test(name) ||
    numberOfMonth(/^[\d\W_]*(\p{L}+)[\d\W_]*$/u.exec(name)?.[1] ?? '') > 0;
  const [first, ...others] = spare.filter((column) => namesMonth(column) && areCounts(column));
  if (!first || others.length === 0) return;
  throw new InputError(
    table.name,
    `it has a column for each month or day: ${listSome([first, ...others].map(({ name }) => printable(name)))}`,
    `Deliver it once for each, as with ${flagsFor(kind, [first])} --month YYYY-MM, or save it with a row for each month`,
  );
}

/** Whole numbers under a name that is not understood may be a count, unless the rows show that they are single. */
function mayCount(column: Column, match: Match, { nouns, identifying, kept }: Counting): boolean {
  const own = ownFields(match);
  if (match.isUsual(column) || column.unit || own.some((name) => identifying.includes(name))) return false;
  if (!areCounts(column) || !passesOne(column, match) || isSerial(column, match) || betraysDates(column)) return false;
  if (new RegExp(`(${nouns})s|count(?!r|y)`).test(column.plain))
    return !/del|late|cancel|div|mean|avg/.test(column.plain);
  if (![...column.concepts].every((concept) => OF_A_COUNT.includes(concept))) return false;
  // Beside a day, a delay in whole minutes is one flight's. A mean would have fractions.
  const isOfOne = (name: string): boolean => {
    const measure = match.found.get(name)?.column;
    return !kept.includes(name) && !!measure && !amountsOf(measure, match.table).some((amount) => amount % 1);
  };
  return !(hasDays(match) && own.some(isOfOne)) && areGroups(match, kept);
}

const ownFields = ({ found }: Match): string[] =>
  [...found].filter(([, { column }]) => !isConstant(column)).map(([name]) => name);

export const hasDays = ({ found }: Match): boolean =>
  found.has('day') ||
  !!found
    .get('date')
    ?.column.values()
    .some((text) => !/^\d{4}[-/]?\d\d$/.test(text));

function passesOne(column: Column, { table }: Match): boolean {
  return amountsOf(column, table).some((amount) => amount > 1);
}

function isSerial(column: Column, { table }: Match): boolean {
  const numbers = amountsOf(column, table);
  return numbers.every((number, row) => number === (numbers[0] ?? NaN) + row);
}

/** Whether a column only numbers the rows, as `n` may. */
function numbersRows(column: Column, match: Match): boolean {
  return VAGUEST.test(column.plain) && match.table.sample.length >= FEWEST_NUMBERED && isSerial(column, match);
}

/** Whether no two rows agree in all that totals could be grouped by: the ends, the time, and any column of a few words. */
function areGroups(match: Match, kept: readonly string[]): boolean {
  const { found, table } = match;
  const classes = freeColumns(match).filter(
    (each) => !areCounts(each) && new Set(each.values()).size < table.sample.length,
  );
  const keys = [...kept.flatMap((name) => found.get(name)?.column ?? []), ...classes].map((column) =>
    cellsOf(column, table),
  );
  return new Set(table.sample.map((_, row) => keys.map((cells) => cells[row]).join())).size === table.sample.length;
}

function keepOnly(match: Match, kept: readonly string[], edge: string): void {
  const dropped = [...match.found].filter(([name]) => !kept.includes(name));
  for (const [name] of dropped) dismiss(match, name);
  match.fields = Object.fromEntries(Object.entries(match.fields).filter(([name]) => kept.includes(name)));
  for (const name of match.doubted.keys()) if (!kept.includes(name)) match.doubted.delete(name);
  const asked = dropped.filter(([, { by }]) => by === 'flag' || by === 'set').map(([name]) => name);
  if (asked.length > 0)
    match.warnings.push(`Only single ${edge}s have ${listSome(asked)}, so these rows of totals do not.`);
}
