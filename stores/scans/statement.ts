import type { Statement } from '../../duckdb/database.ts';
import type { Condition, Field, FieldType, Literal } from '../../model/query/condition.ts';

/** Takes a value as a parameter, and returns the SQL that stands for it. */
export type Bind = (value: Literal, type: FieldType) => string;

/** A query whose values are yet to be bound, so that it can become a statement or a part of one. */
export type PendingSql = (bind: Bind) => string;

export const SQL_TYPES: Record<FieldType, string> = {
  text: 'VARCHAR',
  place: 'VARCHAR',
  date: 'DATE',
  number: 'DOUBLE',
  boolean: 'BOOLEAN',
};

/** DuckDB keeps the best rows of a LIMIT in memory, whereas a full sort can spill to disk. */
const LARGEST_LIMIT = 100_000;

export function statement(write: PendingSql): Statement {
  const values: Literal[] = [];
  return { sql: write((value, type) => `$${values.push(value)}::${SQL_TYPES[type]}`), values };
}

export function limitSql(limit: number | undefined, bind: Bind): string {
  return limit === undefined || limit > LARGEST_LIMIT ? '' : `LIMIT ${bind(limit, 'number')}::BIGINT`;
}

const OPERATOR_SQL = { '=': '=', '!=': '<>', '<': '<', '<=': '<=', '>': '>', '>=': '>=' };

/** A place's code has been looked up already. */
const folding = ({ type }: Field): ((sql: string) => string) => (type === 'text' ? (sql) => `upper(${sql})` : String);

/** No text of the condition reaches the SQL: values are bound, and `fieldSql` looks names up. */
export function conditionSql(condition: Condition | null, fieldSql: (field: Field) => string, bind: Bind): string {
  if (condition === null) return 'true';
  const partSql = (part: Condition): string => conditionSql(part, fieldSql, bind);
  switch (condition.kind) {
    case 'and':
      return `(${condition.parts.map(partSql).join(' AND ')})`;
    case 'or':
      return `(${condition.parts.map(partSql).join(' OR ')})`;
    case 'not':
      return `(NOT ${partSql(condition.part)})`;
    case 'compare': {
      const { field, operator, other } = condition;
      const otherSql = typeof other === 'object' ? fieldSql(other) : bind(other, field.type);
      const fold = operator === '=' || operator === '!=' ? folding(field) : String;
      return `(${fold(fieldSql(field))} ${OPERATOR_SQL[operator]} ${fold(otherSql)})`;
    }
    case 'in': {
      const { field, values } = condition;
      const fold = folding(field);
      return `(${fold(fieldSql(field))} IN (${values.map((value) => fold(bind(value, field.type))).join(', ')}))`;
    }
    case 'missing':
      return `(${fieldSql(condition.field)} IS NULL)`;
  }
}
