// --column and --set, each of which says something of one field.
import * as z from 'zod';
import type { ListOptions } from '../formats/reference/list.ts';
import { plainName } from '../formats/tables/columns.ts';
import { UsageError } from '../model/errors.ts';
import { type KindName, KINDS } from '../model/kinds.ts';
import { COUNT_COLUMN } from '../model/network/network.ts';
import { LIST_FIELDS } from '../model/workflow/choices.ts';
import { suggest } from '../util/suggest.ts';
import { compareText } from '../util/words.ts';

/** `FIELD=TEXT`, once or several times. A program may give an object instead. */
export const fieldFlag = z.union(
  [z.string(), z.array(z.string()).readonly(), z.record(z.string(), z.union([z.string(), z.number()]))],
  'must be a list of FIELD=VALUE texts, or an object of them.',
);

export type FieldFlag = z.infer<typeof fieldFlag>;

/** Both flags by field, with the fields spelt and ordered in one way. */
export function fieldFlagsOf(flags: {
  column?: FieldFlag;
  set?: FieldFlag;
  kind?: KindName;
}): Record<'column' | 'set', Record<string, string> | undefined> {
  const { column = [], set = [], kind } = flags;
  const kinds = kind ? [KINDS[kind]] : Object.values(KINDS);
  const known = [...new Set(kinds.flatMap(({ readFields }) => readFields))];
  const listing = kinds.map(({ name, readFields }) => `The fields of ${name} are ${readFields.join(', ')}.`).join(' ');
  const columns = pairsOf('--column', 'HEADER', column, known, listing);
  const values = pairsOf('--set', 'VALUE', set, known, listing);
  for (const [field, value] of values) {
    if (value === '') throw new UsageError(`--set ${field}= needs a value.`);
    if (columns.get(field)) throw new UsageError(`Give ${field} with --column or with --set, not with both.`);
  }
  const fields = [...new Set([...columns.keys(), ...values.keys()])];
  if (!kinds.some(({ readFields }) => fields.every((field) => readFields.includes(field)))) {
    throw new UsageError(`No kind of row has all of the fields ${fields.join(', ')}.`);
  }
  return {
    column: columns.size > 0 ? Object.fromEntries(columns) : undefined,
    set: values.size > 0 ? Object.fromEntries(values) : undefined,
  };
}

/** How to read a reference list. */
export function listOptionsOf(
  { column = [], kind, encoding }: Omit<ListOptions, 'columns'> & { column?: FieldFlag },
  flag = '--column',
): ListOptions {
  return { kind, encoding, columns: Object.fromEntries(pairsOf(flag, 'HEADER', column, LIST_FIELDS)) };
}

/** A flag's values by field, in order of field. */
function pairsOf(
  flag: string,
  placeholder: string,
  given: FieldFlag,
  known: readonly string[],
  listing = `The fields are ${known.join(', ')}.`,
): Map<string, string> {
  const texts = Object.entries(typeof given === 'string' ? [given] : given).map(([key, value]) =>
    typeof given === 'string' || Array.isArray(given) ? String(value) : `${key}=${value}`,
  );
  const pairs = new Map<string, string>();
  for (const text of texts) {
    const [, typed, value] = /^([^=]+)=(.*)$/s.exec(text)?.map((part) => part.trim()) ?? [];
    if (typed === undefined || value === undefined)
      throw new UsageError(`${flag} takes FIELD=${placeholder}, not "${text}".`);
    // The name of any kind stands for the count of a row of totals.
    const wanted = plainName(typed) in KINDS ? COUNT_COLUMN : plainName(typed);
    const field = known.find((name) => plainName(name) === wanted);
    if (!field) throw new UsageError(`${flag} knows no field "${typed}". ${suggest(typed, known, listing)}`);
    if ((pairs.get(field) ?? value) !== value) throw new UsageError(`${flag} gives ${field} twice.`);
    pairs.set(field, value);
  }
  return new Map([...pairs].sort(([a], [b]) => compareText(a, b)));
}
