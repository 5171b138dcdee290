/** A parsed `--where`. As in SQL, a comparison with a missing value is neither true nor false. Texts are equal in any letter case. */
export type Condition =
  | { kind: 'and' | 'or'; parts: Condition[] }
  | { kind: 'not'; part: Condition }
  | { kind: 'compare'; field: Field; operator: Operator; other: Field | Literal }
  | { kind: 'in'; field: Field; values: Literal[] }
  | { kind: 'missing'; field: Field };

export const OPERATORS = ['=', '!=', '<', '<=', '>', '>='] as const;
export type Operator = (typeof OPERATORS)[number];

/** A date is text of the form YYYY-MM-DD. */
export type Literal = string | number | boolean;

export type FieldType = 'text' | 'place' | 'date' | 'number' | 'boolean';

export interface Field {
  name: string;
  type: FieldType;
  /** In a motif, the place or edge that the field belongs to. */
  of?: string;
}

/** All of the conditions that are given, or null for no condition. */
export function allOf(conditions: readonly (Condition | null)[]): Condition | null {
  const parts = conditions.filter((condition) => condition !== null);
  return parts.length > 1 ? { kind: 'and', parts } : (parts[0] ?? null);
}

/** The parts that must each hold, and so can each be tested wherever that is cheapest. */
export function conjunctsOf(condition: Condition | null): Condition[] {
  if (condition === null) return [];
  return condition.kind === 'and' ? condition.parts.flatMap(conjunctsOf) : [condition];
}

export function fieldsOf(condition: Condition | null): Field[] {
  if (condition === null) return [];
  switch (condition.kind) {
    case 'and':
    case 'or':
      return condition.parts.flatMap(fieldsOf);
    case 'not':
      return fieldsOf(condition.part);
    case 'compare':
      return typeof condition.other === 'object' ? [condition.field, condition.other] : [condition.field];
    default:
      return [condition.field];
  }
}

/** A copy with other fields, and with other values where they are compared for equality. */
export function rewrite(
  condition: Condition,
  newField: (field: Field) => Field,
  newValue: (value: Literal, field: Field) => Literal = (value) => value,
): Condition {
  switch (condition.kind) {
    case 'and':
    case 'or':
      return { ...condition, parts: condition.parts.map((part) => rewrite(part, newField, newValue)) };
    case 'not':
      return { ...condition, part: rewrite(condition.part, newField, newValue) };
    case 'compare': {
      const { field, operator, other } = condition;
      if (typeof other === 'object') return { ...condition, field: newField(field), other: newField(other) };
      const equality = operator === '=' || operator === '!=';
      return { ...condition, field: newField(field), other: equality ? newValue(other, field) : other };
    }
    case 'in': {
      const { field, values } = condition;
      return { ...condition, field: newField(field), values: values.map((value) => newValue(value, field)) };
    }
    case 'missing':
      return { ...condition, field: newField(condition.field) };
  }
}

export interface FieldDescription {
  type: FieldType;
  /** The clean column that the field cannot do without, or several of which it needs one. */
  needs?: string | readonly string[];
  /** The only values that it takes. */
  choices?: readonly string[];
  /** Turns a value as a user may write it into the form that is stored. */
  normalise?: (value: Literal) => Literal;
  /** A sentence on why it has this type, for a message about the type. */
  remark?: string;
  /** Set if no condition on it would give a whole answer: the message. */
  refusal?: string;
  /** What the reader of an answer that depends on it should know. */
  notes?: readonly string[];
}

/** The columns that `--where` can name. Messages list them in this order. */
export type Fields = Readonly<Record<string, FieldDescription>>;

export const END_FIELDS: Fields = { origin: { type: 'place' }, destination: { type: 'place' } };
export const END_COUNTRY_FIELDS: Fields = { originCountry: { type: 'text' }, destinationCountry: { type: 'text' } };
export const END_STATE_FIELDS: Fields = { originState: { type: 'text' }, destinationState: { type: 'text' } };
