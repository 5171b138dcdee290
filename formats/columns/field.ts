import type { Column } from './column.ts';
import type { Match } from './match.ts';
import type { Meaning } from './meaning.ts';
import type { Unit } from './units.ts';
import type { Concept } from './vocabulary.ts';

/**
 * Something that a column can be read as.
 *
 * A phrase lists the concepts of a name, in any order: `from station? id|code` needs `from`, allows `station`, and
 * needs one of `id` and `code`. The term `unit` stands for a unit of the field's measure, and `unit?` allows any.
 */
export interface Field {
  /** The names that publishers use, the preferred first. Case, accents, spaces and punctuation are ignored. */
  names: string[];
  /** The phrases that mean it, the preferred first. */
  means: string[];
  /** Phrases that may mean it. Such a column is suggested and never guessed. */
  mayMean?: string[];
  /** Whether a column's values bear a guess out. */
  fits: (column: Column, match: Match) => boolean;
  /** Whether `--set` may give a value, where that asks less than a guess does. */
  takes?: (column: Column) => boolean;
  /** Whether the values bear a guess out so well that an unknown word in the name does not matter. */
  proves?: (column: Column, match: Match) => boolean;
  /** Whether a column is worth suggesting for its values alone. */
  resembles?: (column: Column, match: Match) => boolean;
  /** Why a column of a known name is something else, as the end of `its values …`. */
  objection?: (column: Column) => string | undefined;
  /** Whether other fields say the same, so that this one is neither guessed nor missed. */
  needless?: (match: Match) => boolean;
  /** Whether a wrong choice would spoil every row. Doubt about such a field refuses the table. */
  essential?: boolean;
  /** The field whose column's name this one's may repeat, further right. */
  repeats?: string;
  /** The unit of the clean column. */
  unit?: Unit;
  /** Set for a time of day. It has no unit, but a file may count it from midnight in one. */
  isClock?: boolean;
}

export type Fields = Readonly<Record<string, Field>>;

/** These say what the rows are, or join other words. Any name may have them. */
const IDLE: Concept[] = ['flight', 'trip', 'in'];

/** Whether a name has the concepts of a phrase and no others. It may have unknown words too. */
export function says({ concepts, unit }: Meaning, phrase: string, field: Field): boolean {
  if (unit && unit.measure !== field.unit?.measure && !phrase.includes('unit?')) return false;
  const terms = phrase
    .split(' ')
    .map((term) => ({ needed: !term.endsWith('?'), any: term.replace('?', '').split('|') }));
  const has = (word: string): boolean => (word === 'unit' ? unit !== undefined : concepts.has(word as Concept));
  return (
    terms.every(({ needed, any }) => !needed || any.some(has)) &&
    [...concepts].every((concept) => IDLE.includes(concept) || terms.some(({ any }) => any.includes(concept)))
  );
}

/** What the units measure that a field's column can be in. */
export const measureOf = (field: Field | undefined): Unit['measure'] | undefined =>
  field?.isClock ? 'time' : field?.unit?.measure;
