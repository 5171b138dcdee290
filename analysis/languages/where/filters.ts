import { UnsupportedError, UsageError } from '../../../model/errors.ts';
import { type Kind, KIND_NAMES, KINDS } from '../../../model/kinds.ts';
import type { Parameter, ParameterValues } from '../../../model/query/analysis.ts';
import {
  allOf,
  type Condition,
  conjunctsOf,
  END_COUNTRY_FIELDS,
  type Field,
  type FieldDescription,
  type Fields,
  fieldsOf,
  rewrite,
} from '../../../model/query/condition.ts';
import type { PeriodData } from '../../../model/query/period-data.ts';
import { at } from '../../../util/at.ts';
import { findPlace } from '../../running/find-place.ts';
import { lacking } from '../../running/requirements.ts';
import { EDGE_FIELDS, findField, ROUTE_FIELDS } from './fields.ts';
import { parseWhere } from './parse-where.ts';

export function whereParameter(description: string): Parameter {
  return { name: 'where', description, type: 'text', placeholder: 'CONDITION' };
}

export const WHERE_ON_ROUTES = whereParameter(
  'keep the routes, or the single flights or trips, that meet a condition, such as flights >= 30',
);

/**
 * Splits `--where` in two. Tests of a single flight's or trip's column choose the edges that are counted into routes.
 * The other tests then choose among those routes.
 */
export function parseRouteFilter(
  { where }: ParameterValues,
  addedFields: Fields,
): Record<'edges' | 'routes', Condition | null> {
  if (where === undefined) return { edges: null, routes: null };
  const edgeFields = { ...EDGE_FIELDS, ...addedFields };
  const parts = conjunctsOf(parseWhere(String(where), (name) => findField({ ...ROUTE_FIELDS, ...edgeFields }, name)));
  const onEdges = parts.filter((part) => fieldsOf(part).some(({ name }) => !(name in ROUTE_FIELDS)));
  const mixed = onEdges.flatMap(fieldsOf).find(({ name }) => !(name in edgeFields));
  if (mixed) {
    throw new UsageError(
      `--where mixes ${mixed.name}, a figure of a whole route, with a column of single flights or trips. Join such tests with "and".`,
    );
  }
  return { edges: allOf(onEdges), routes: allOf(parts.filter((part) => !onEdges.includes(part))) };
}

/** Parses `--where` on single edges that have these fields, and those that a dataset adds. */
export function filterParser(fields: Fields): (parameters: ParameterValues, addedFields?: Fields) => Condition | null {
  return ({ where }, addedFields) =>
    where === undefined ? null : parseWhere(String(where), (name) => findField({ ...fields, ...addedFields }, name));
}

/** `--where` as it applies to the single flights or trips of a period. */
export function edgeFilter(data: PeriodData, parameters: ParameterValues): Promise<Condition | null> {
  return fitCondition(data, filterParser(KINDS[data.kind].edgeFields)(parameters, data.additions.fields), 'edges');
}

/** The name under which a period has a field of an edge or a route. Throws when its files cannot give the field. */
export function availableField(data: PeriodData, asker: string, name: string): string {
  const kind = KINDS[data.kind];
  const added = data.additions.fields[name];
  if (added?.refusal) throw new UnsupportedError(added.refusal);
  if (added) return name;
  const described = (field: string): FieldDescription | undefined => describedBy(kind, field);
  const meanings = kind.synonyms[name];
  if (!meanings && !described(name)) {
    const owners = KIND_NAMES.filter((other) => describedBy(KINDS[other], name));
    // A field that no kind describes, such as a route's count or a place's name, is one that all kinds have.
    if (owners.length === 0) return name;
    throw new UnsupportedError(
      `${asker} needs ${name}, which only ${owners.join(' and ')} have, and this dataset holds ${data.kind}. Choose another with --dataset.`,
    );
  }
  const missing: string[] = [];
  for (const meaning of meanings ?? [name]) {
    const columns = [described(meaning)?.needs ?? []].flat();
    if (columns.length === 0 || columns.some((column) => data.columns.has(column))) return meaning;
    missing.push(...columns);
  }
  throw lacking(data, asker, missing.join(' or '));
}

function describedBy(kind: Kind, name: string): FieldDescription | undefined {
  return kind.edgeFields[name] ?? kind.routeMeasures[name];
}

/**
 * A condition as it applies to one period: its places are known, and its columns have values.
 * A route has a distance even where the files have none.
 */
export async function fitCondition(
  data: PeriodData,
  condition: Condition | null,
  on: 'routes' | 'edges',
): Promise<Condition | null> {
  if (condition === null) return null;
  const { places } = await data.network();
  if (
    fieldsOf(condition).some(({ name }) => name === 'country' || name in END_COUNTRY_FIELDS) &&
    !places.some(({ country }) => country)
  ) {
    const remedy =
      'If an earlier flightgraph loaded these months, load them again with `flightgraph backfill FROM TO --only all`.';
    throw new UnsupportedError(
      `--where needs countries, and no ${KINDS[data.kind].node} of this period has one. ${remedy}`,
    );
  }
  const fitField = (field: Field): Field =>
    on === 'routes' && field.name === 'distance'
      ? field
      : { ...field, name: availableField(data, '--where', field.name) };
  return rewrite(condition, fitField, (value, { type }) =>
    type === 'place' ? at(places, findPlace(data, places, String(value))).code : value,
  );
}
