// What to tell a user whose table lacks a field: which spare column looks like it, and the flag that would use that.
import { InputError } from '../../model/errors.ts';
import { listSome } from '../../util/words.ts';
import { UnusableFileError } from '../refusals.ts';
import { unusedColumns } from './account.ts';
import type { Column } from './column.ts';
import { says } from './field.ts';
import { columnFlag, setFlag } from './flags.ts';
import { dismiss, freeColumns, isOpen, type Match } from './match.ts';
import type { Unit } from './units.ts';

const MOST_SUGGESTED = 3;
const MOST_NAMED = 30;

/** The spare columns that look like a field, the likeliest first. */
export function suspectsOf(match: Match, name: string): Column[] {
  const field = match.fields[name];
  if (!field || !isOpen(match, name) || field.needless?.(match)) return [];
  const spare = freeColumns(match).filter((column) => !match.isUsual(column) && !match.dismissed.has(column));
  const rivals = match.rivals.get(name)?.filter((column) => spare.includes(column)) ?? [];
  if (rivals.length > 0) return rivals;
  const means = (column: Column, phrases = field.means): boolean => phrases.some((each) => says(column, each, field));
  const byName = spare.filter(
    (column) =>
      (means(column) && (column.values().length === 0 || (field.unit && field.takes?.(column)))) ||
      ((means(column) || means(column, field.mayMean ?? [])) && field.fits(column, match)),
  );
  const byValues = spare.filter((column) => field.resembles?.(column, match));
  return [...new Set([...byName, ...byValues])].slice(0, MOST_SUGGESTED);
}

export function flagsFor(name: string, columns: Column[]): string {
  return columns.map(({ argument }) => columnFlag(name, argument)).join(' or ');
}

const labelsOf = (columns: Column[]): string =>
  listSome(
    columns.map(({ label }) => label),
    MOST_NAMED,
  );

/** Refuses a table in which several columns could be a field that must not be guessed. */
export function checkRivals(match: Match): void {
  for (const [name, columns] of match.rivals) {
    const by = match.found.get(name)?.by;
    if (by !== 'name' && (!match.fields[name]?.essential || (by !== undefined && by !== 'set'))) continue;
    const cause =
      by === 'name'
        ? `two columns with different values have the name of its ${name}: ${labelsOf(columns)}`
        : `several columns could be its ${name}: ${labelsOf(columns)}`;
    throw new InputError(match.table.name, cause, `Choose with ${flagsFor(name, columns)}`);
  }
}

/** A column for each missing field, no two the same. Failing a suspect it is one of the right name with other values. */
export function proposalsFor(match: Match, names: readonly string[]): Map<string, Column> {
  const proposals = new Map<string, Column>();
  for (const name of names) {
    const field = match.fields[name];
    if (!field || !isOpen(match, name)) continue;
    const isNamed = (column: Column): boolean => field.means.some((phrase) => says(column, phrase, field));
    const namesakes = freeColumns(match).filter((column) => isNamed(column) && !match.isUsual(column));
    const column = [...suspectsOf(match, name), ...namesakes].find((each) => ![...proposals.values()].includes(each));
    if (column) proposals.set(name, column);
  }
  return proposals;
}

/** The flags are part of the cause, which is all that is told of a zip's member. */
export function missingFields(match: Match, names: string[], otherwise?: string): UnusableFileError {
  const proposals = [...proposalsFor(match, names)];
  const lacking = names.filter((name) => !proposals.some(([proposed]) => proposed === name));
  const objections = [...match.doubted]
    .filter(([name]) => names.some((missing) => name.startsWith(missing)))
    .map(([, { column, objection }]) => `The values of ${column.label} ${objection}`);
  const meanings = proposals.map(([name, { label }]) => `${label} is the ${name}`).join(' and ');
  const flags = proposals.map(([name, column]) => flagsFor(name, [column])).join(' ');
  const spare = labelsOf(unusedColumns(match));
  const sentences = [
    `no column was recognised as its ${names.join(' or its ')}`,
    ...objections,
    flags && `If ${meanings}, add ${flags}`,
    ...lacking.map((name) => `If all rows have the same ${name}, give it with ${setFlag(name, 'VALUE')}`),
    spare && `The columns that were not recognised are ${spare}`,
  ].filter(Boolean);
  const remedy = `Name any column with ${columnFlag('FIELD', 'HEADER')}`;
  return new UnusableFileError(
    match.table.name,
    sentences.join('. '),
    otherwise ? `${remedy}, or ${otherwise}` : remedy,
  );
}

const unitFlags = (name: string, { argument }: Column, units: Unit[]): string =>
  units.map((unit) => columnFlag(name, `${argument}:${unit.name}`)).join(' or ');

/** Leaves a field without its column, whose numbers could be in any of these units. */
export function dismissForUnit(match: Match, name: string, column: Column, units: Unit[]): void {
  match.warnings.push(
    `Column ${column.label} was not used, because its unit is unknown. To use it, add ${unitFlags(name, column, units)}.`,
  );
  dismiss(match, name);
}

/** For a column whose numbers do not seem to be in its field's usual unit. `sign` ends `its values …`. */
export function unitInDoubt({ table }: Match, name: string, column: Column, sign: string, units: Unit[]): InputError {
  const remedy = `Name it with ${unitFlags(name, column, units)}, or leave the column out with ${columnFlag(name, '')}`;
  return new InputError(table.name, `the unit of ${column.label} is in doubt, because its values ${sign}`, remedy);
}

/** A sentence for each spare column that looks like a field that the table otherwise lacks. */
export function hintsOn(match: Match): string[] {
  const fieldsOf = new Map<Column, string[]>();
  for (const name of Object.keys(match.fields)) {
    for (const column of suspectsOf(match, name)) fieldsOf.set(column, [...(fieldsOf.get(column) ?? []), name]);
  }
  const doubts = [...match.doubted].flatMap(([name, { column, objection }]) => {
    const isMissed =
      isOpen(match, name) && !match.fields[name]?.needless?.(match) && freeColumns(match).includes(column);
    const sentence = `Column ${column.label} was not read as ${name}, because its values ${objection}.`;
    return isMissed ? [`${sentence} To use it all the same, add ${flagsFor(name, [column])}.`] : [];
  });
  const likenesses = [...fieldsOf].map(([column, names]) => {
    const flags = names.map((name) => flagsFor(name, [column])).join(' or ');
    return `Column ${column.label} was not used, but looks like ${names.join(' or ')}. To use it, add ${flags}.`;
  });
  return [...doubts, ...likenesses];
}
