import { allOf, conjunctsOf, fieldsOf, type Condition } from '../../../model/query/condition.ts';
import { UsageError } from '../../../model/errors.ts';
import type { Parameter, Parameters } from '../../running/analysis.ts';
import { EDGE_FIELDS, FLIGHT_FIELDS, findField, ROUTE_FIELDS, TRIP_FIELDS, type Fields } from './fields.ts';
import { parseWhere } from './parse-where.ts';

export const WHERE_ON_FLIGHTS: Parameter = {
  name: 'where',
  description: "keep the flights that meet a condition, such as origin = 'DTW' and distance > 1000",
  type: 'text',
  placeholder: 'CONDITION',
};

export const WHERE_ON_TRIPS: Parameter = {
  ...WHERE_ON_FLIGHTS,
  description: "keep the trips that meet a condition, such as origin = '27' and minutes > 30",
};

export const WHERE_ON_ROUTES: Parameter = {
  name: 'where',
  description: 'keep the routes, or the single flights or trips, that meet a condition, such as flights >= 30',
  type: 'text',
  placeholder: 'CONDITION',
};

export const parseFlightFilter = filterParser(FLIGHT_FIELDS);
export const parseTripFilter = filterParser(TRIP_FIELDS);

/** Parts that name a flight's own column choose flights before routes are counted. The others choose routes. */
export function parseRouteFilter({ where }: Parameters): Record<'flights' | 'routes', Condition | null> {
  if (where === undefined) return { flights: null, routes: null };
  const parts = conjunctsOf(parseWhere(String(where), (name) => findField({ ...ROUTE_FIELDS, ...EDGE_FIELDS }, name)));
  const onFlights = parts.filter((part) => fieldsOf(part).some(({ name }) => !(name in ROUTE_FIELDS)));
  const mixed = onFlights.flatMap(fieldsOf).find(({ name }) => !(name in EDGE_FIELDS));
  if (mixed) {
    throw new UsageError(
      `--where mixes ${mixed.name}, a figure of a whole route, with a column of single flights or trips. Join such tests with "and".`,
    );
  }
  return { flights: allOf(onFlights), routes: allOf(parts.filter((part) => !onFlights.includes(part))) };
}

function filterParser(fields: Fields): (parameters: Parameters) => Condition | null {
  return ({ where }) => (where === undefined ? null : parseWhere(String(where), (name) => findField(fields, name)));
}
