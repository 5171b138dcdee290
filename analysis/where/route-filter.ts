import { allOf, conjunctsOf, fieldsOf, type Condition } from '../../model/condition.ts';
import { UsageError } from '../../model/errors.ts';
import type { Network } from '../../model/network.ts';
import type { PeriodData } from '../../model/period-data.ts';
import { combineRoutes } from '../../model/routes.ts';
import type { Parameter, Parameters } from '../analysis.ts';
import { edgeScansOf } from '../edge-scans.ts';
import { routeReader } from '../route-rows.ts';
import { compile } from './evaluate.ts';
import { EDGE_FIELDS, findField, ROUTE_FIELDS } from './fields.ts';
import { fitCondition } from './fit.ts';
import { parseWhere } from './parse-where.ts';

export const WHERE_ON_ROUTES: Parameter = {
  name: 'where',
  description: 'keep the routes, or the single flights or trips, that meet a condition, such as flights >= 30',
  type: 'text',
  placeholder: 'CONDITION',
};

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

/** The period's network with only the routes that `--where` keeps, and with all its airports. */
export async function filteredNetwork(data: PeriodData, parameters: Parameters): Promise<Network> {
  const filter = parseRouteFilter(parameters);
  const onFlights = await fitCondition(data, filter.flights, 'edges');
  const onRoutes = await fitCondition(data, filter.routes, 'routes');
  const { airports, routes: all } = await data.network();
  const routes = onFlights
    ? combineRoutes(await (await edgeScansOf(data)).routes(onFlights), airports, data.kind)
    : all;
  if (!onRoutes) return { airports, routes };
  const passes = compile(onRoutes, ({ name }) => routeReader(airports, name));
  return { airports, routes: routes.filter((route) => passes(route)) };
}
