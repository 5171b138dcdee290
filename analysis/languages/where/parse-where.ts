/**
 * or   = and {"or" and}
 * and  = not {"and" not}
 * not  = "not" not | "(" or ")" | test
 * test = operand operator operand | field ["not"] "in" "(" value {"," value} ")" | field "is" ["not"] "null" | field
 */
import { isDate, WEEKDAYS } from '../../../model/calendar/day.ts';
import { isMonth } from '../../../model/calendar/month.ts';
import {
  type Condition,
  type Field,
  type FieldDescription,
  type FieldType,
  type Literal,
  type Operator,
  OPERATORS,
} from '../../../model/query/condition.ts';
import { Cursor } from '../cursor.ts';
import type { FieldLookup } from './fields.ts';

const LONGEST = 4000;
const DEEPEST = 32;

const NAME = /([A-Za-z_]\w*\.)?`([^`]|``)+`|[A-Za-z_]\w*(\.[A-Za-z_]\w*)?/y;
const NUMBER = /[-+]?(\d+(\.\d+)?|\.\d+)(?![\w.:-])/y;
const QUOTED = /'([^']|'')*'(?!')|"([^"]|"")*"(?!")/y;
const OPERATOR = /<=|>=|<>|!=|==|=|<|>/y;
const keyword = (word: string): RegExp => new RegExp(`(${word})(?![\\w.])`, 'iy');
const [AND, OR, NOT, IN, IS, NULL] = [
  keyword('and'),
  keyword('or'),
  keyword('not'),
  keyword('in'),
  keyword('is'),
  keyword('null'),
];
const TRUTH = keyword('true|false');

const MIRRORED: Record<Operator, Operator> = { '=': '=', '!=': '!=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' };
const TYPE_WORDS: Record<FieldType, string> = {
  text: 'text',
  place: 'text',
  date: 'a date',
  number: 'a number',
  boolean: 'true or false',
};

/** Looks up a name such as `origin` or `ab.distance`. */
export type Scope = (name: string) => FieldLookup;

interface Operand {
  offset: number;
  is: Field | Literal;
}

export function parseWhere(text: string, scope: Scope): Condition {
  const cursor = new Cursor('--where', text, LONGEST);
  const descriptions = new Map<Field, FieldDescription>();

  function series(kind: 'and' | 'or', joint: RegExp, part: () => Condition): Condition {
    const first = part();
    const parts = [first];
    while (cursor.take(joint)) parts.push(part());
    return parts.length === 1 ? first : { kind, parts };
  }

  function either(depth: number): Condition {
    return series('or', OR, () => series('and', AND, () => negation(depth)));
  }

  function negation(depth: number): Condition {
    if (depth > DEEPEST) throw cursor.error(`Brackets and "not" are nested more than ${DEEPEST} deep. Simplify it.`);
    if (cursor.take(NOT)) return { kind: 'not', part: negation(depth + 1) };
    if (!cursor.take('(')) return test();
    const inner = either(depth + 1);
    cursor.expect(')', '"and", "or" or ")"');
    return inner;
  }

  function test(): Condition {
    const left = operand();
    const sign = cursor.take(OPERATOR);
    if (sign) {
      const operator = OPERATORS.find((known) => known === sign) ?? (sign === '<>' ? '!=' : '=');
      const right = operand(typeof left.is === 'object' ? left.is : undefined);
      return typeof left.is === 'object' ? compare(left, operator, right) : compare(right, MIRRORED[operator], left);
    }
    const field = fieldOf(left);
    if (cursor.take(IS)) {
      const negated = cursor.take(NOT);
      cursor.expect(NULL, '"null"');
      return negated ? { kind: 'not', part: { kind: 'missing', field } } : { kind: 'missing', field };
    }
    if (cursor.take(NOT)) {
      cursor.expect(IN, '"in"');
      return { kind: 'not', part: list(field) };
    }
    if (cursor.take(IN)) return list(field);
    if (field.type !== 'boolean') throw cursor.error('Expected =, !=, <, <=, >, >=, "in" or "is".');
    return { kind: 'compare', field, operator: '=', other: true };
  }

  function compare(left: Operand, operator: Operator, right: Operand): Condition {
    const field = fieldOf(left);
    if (typeof right.is !== 'object') return { kind: 'compare', field, operator, other: valueOf(right, field) };
    if (TYPE_WORDS[field.type] !== TYPE_WORDS[right.is.type]) {
      const problem = `${field.name} is ${TYPE_WORDS[field.type]} and ${right.is.name} is ${TYPE_WORDS[right.is.type]}.`;
      const remarks = [field, right.is].flatMap((each) => descriptions.get(each)?.remark ?? []);
      throw cursor.error([problem, 'They cannot be compared.', ...remarks].join(' '), right.offset);
    }
    return { kind: 'compare', field, operator, other: right.is };
  }

  function list(field: Field): Condition {
    cursor.expect('(', '"(" and a list of values');
    const values: Literal[] = [];
    do values.push(valueOf(operand(field), field));
    while (cursor.take(','));
    cursor.expect(')', '"," or ")"');
    return { kind: 'in', field, values };
  }

  function operand(comparedWith?: Field): Operand {
    const { offset } = cursor;
    const quoted = cursor.take(QUOTED);
    if (quoted) {
      if (/[\p{Cc}\p{Cs}]/u.test(quoted)) throw cursor.error('This text holds a control character.', offset);
      const quote = quoted.charAt(0);
      return { offset, is: quoted.slice(1, -1).replaceAll(quote + quote, quote) };
    }
    if (cursor.take(/['"]/y)) throw cursor.error('This quote is never closed.', offset);
    const number = cursor.take(NUMBER);
    if (number) return { offset, is: Number(number) };
    const truth = cursor.take(TRUTH);
    if (truth) return { offset, is: truth.toLowerCase() === 'true' };
    if (cursor.take(NULL)) throw cursor.error('Test for a missing value with "is null" or "is not null".', offset);

    const wantsQuotes = comparedWith !== undefined && !['number', 'boolean'].includes(comparedWith.type);
    const bare = cursor.take(/\d[\w.:-]*/y);
    if (bare) throw cursor.error(`This is not a number.${wantsQuotes ? ` Put it in quotes: '${bare}'.` : ''}`, offset);
    const name = cursor
      .expect(NAME, 'a column or a value')
      .replace(/`(.*)`/s, (_, inner: string) => inner.replaceAll('``', '`'));
    const found = scope(name);
    if ('field' in found) {
      descriptions.set(found.field, found.description);
      return { offset, is: found.field };
    }
    const looksLikeCode = wantsQuotes && /^\w{1,3}$|^[A-Z\d]+$/.test(name);
    throw cursor.error(
      looksLikeCode ? `There is no column ${name}. Put text in quotes: '${name}'.` : found.problem,
      offset,
      found.isUnknown,
    );
  }

  function fieldOf({ is, offset }: Operand): Field {
    if (typeof is !== 'object') throw cursor.error('Expected a column. Its name takes no quotes.', offset);
    return is;
  }

  function valueOf({ is, offset }: Operand, field: Field): Literal {
    if (typeof is === 'object') throw cursor.error('Expected a value. A list cannot hold columns.', offset);
    const result = valueFor(field.name, descriptions.get(field) ?? field, is);
    if ('problem' in result) throw cursor.error(result.problem, offset);
    return result.value;
  }

  const condition = either(0);
  if (!cursor.atEnd) throw cursor.error('Expected "and", "or" or the end.');
  return condition;
}

/** A typed value in the form that its field holds. A value that could never match is refused, since it must be a mistake. */
function valueFor(
  name: string,
  { type, choices, normalise, remark }: FieldDescription,
  typed: Literal,
): { value: Literal } | { problem: string } {
  const value = normalise?.(typed) ?? typed;
  const unless = (fits: boolean, wanted: string): ReturnType<typeof valueFor> =>
    fits ? { value } : { problem: [`${name} is ${wanted}.`, remark ?? []].flat().join(' ') };
  const text = typeof value === 'string' ? value : undefined;
  if (name === 'month') return unless(isMonth(text ?? ''), "a month in quotes, such as '2024-01'");
  if (name === 'weekday')
    return unless(
      WEEKDAYS.some((day) => day === text),
      "one of 'Monday' to 'Sunday'",
    );
  if (choices)
    return unless(choices.includes(text ?? ''), `one of ${choices.map((choice) => `'${choice}'`).join(', ')}`);
  switch (type) {
    case 'number':
      return unless(Number.isFinite(value), 'a number, written without quotes');
    case 'boolean':
      // The files write these flags as 0 and 1.
      return value === 0 || value === 1 ? { value: value === 1 } : unless(typeof value === 'boolean', 'true or false');
    case 'date':
      return unless(isDate(text ?? ''), "a date in quotes, such as '2024-01-31'");
    default:
      return unless(text !== undefined, 'text, written in quotes');
  }
}
