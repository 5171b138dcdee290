import { allOf, conjunctsOf, fieldsOf, type Condition } from '../../../model/query/condition.ts';
import { UsageError } from '../../../model/errors.ts';
import type { Fields } from '../../../model/query/fields.ts';
import type { Parameter, ParameterValues } from '../../running/analysis.ts';
import { EDGE_FIELDS, findField, ROUTE_FIELDS } from './fields.ts';
import { parseWhere } from './parse-where.ts';

export function whereParameter(description: string): Parameter {
  return { name: 'where', description, type: 'text', placeholder: 'CONDITION' };
}

export const WHERE_ON_ROUTES = whereParameter(
  'keep the routes, or the single flights or trips, that meet a condition, such as flights >= 30',
);

/** Parts that name an edge's own column choose edges before routes are counted. The others choose routes. */
export function parseRouteFilter({ where }: ParameterValues): Record<'edges' | 'routes', Condition | null> {
  if (where === undefined) return { edges: null, routes: null };
  const parts = conjunctsOf(parseWhere(String(where), (name) => findField({ ...ROUTE_FIELDS, ...EDGE_FIELDS }, name)));
  const onEdges = parts.filter((part) => fieldsOf(part).some(({ name }) => !(name in ROUTE_FIELDS)));
  const mixed = onEdges.flatMap(fieldsOf).find(({ name }) => !(name in EDGE_FIELDS));
  if (mixed) {
    throw new UsageError(
      `--where mixes ${mixed.name}, a figure of a whole route, with a column of single flights or trips. Join such tests with "and".`,
    );
  }
  return { edges: allOf(onEdges), routes: allOf(parts.filter((part) => !onEdges.includes(part))) };
}

export function filterParser(fields: Fields): (parameters: ParameterValues) => Condition | null {
  return ({ where }) => (where === undefined ? null : parseWhere(String(where), (name) => findField(fields, name)));
}
