import { fieldsOf } from '../../../model/query/condition.ts';
import type { Row } from '../../../model/query/table.ts';
import type { Motif } from './matcher.ts';

/** A motif's matches, which cost nothing until they are counted or listed. */
export interface Matches {
  count(): Promise<number>;
  cheapToCount: boolean;
  list(limit?: number): AsyncIterable<Row[]>;
}

export interface EdgeField {
  of: string;
  name: string;
}

/** The fields of edges that `--where` tests. They are shown too, as a reader wants to see why a row matched. */
export function shownFields({ pattern, where }: Motif): EdgeField[] {
  const fields = fieldsOf(where).flatMap(({ of, name }) =>
    of === undefined || pattern.vertices.includes(of) ? [] : [{ of, name }],
  );
  return [...new Map(fields.map((field) => [columnOf(field), field])).values()];
}

export function columnOf({ of, name }: EdgeField): string {
  return `${of}.${name}`;
}
