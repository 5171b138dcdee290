import type { Condition, Field, Literal, Operator } from '../../../model/query/condition.ts';
import type { Cell } from '../../../model/query/table.ts';

const folded = (value: Literal): Literal => (typeof value === 'string' ? value.toUpperCase() : value);

const COMPARISONS: Record<Operator, (a: Literal, b: Literal) => boolean> = {
  '=': (a, b) => folded(a) === folded(b),
  '!=': (a, b) => folded(a) !== folded(b),
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

/** A condition as a function. Its result is null where a missing value leaves it undecided, as in SQL. */
export function compile<Subject>(
  condition: Condition,
  reader: (field: Field) => (subject: Subject) => Cell,
): (subject: Subject) => boolean | null {
  switch (condition.kind) {
    case 'and':
    case 'or': {
      const parts = condition.parts.map((part) => compile(part, reader));
      const decisive = condition.kind === 'or';
      return (subject) => {
        const results = parts.map((part) => part(subject));
        return results.includes(decisive) ? decisive : results.includes(null) ? null : !decisive;
      };
    }
    case 'not': {
      const part = compile(condition.part, reader);
      return (subject) => {
        const result = part(subject);
        return result === null ? null : !result;
      };
    }
    case 'compare': {
      const { field, operator, other } = condition;
      const left = reader(field);
      const right = typeof other === 'object' ? reader(other) : (): Cell => other;
      return (subject) => {
        const [a, b] = [left(subject), right(subject)];
        return a === null || b === null ? null : COMPARISONS[operator](a, b);
      };
    }
    case 'in': {
      const read = reader(condition.field);
      const values = new Set(condition.values.map(folded));
      return (subject) => {
        const value = read(subject);
        return value === null ? null : values.has(folded(value));
      };
    }
    case 'missing': {
      const read = reader(condition.field);
      return (subject) => read(subject) === null;
    }
  }
}
