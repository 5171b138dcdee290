import type { Network } from '../../model/network.ts';
import type { PeriodData } from '../../model/period-data.ts';
import { combineRoutes } from '../../model/routes.ts';
import type { Parameters } from '../analysis.ts';
import { edgeScansOf } from '../edge-scans.ts';
import { routeReader } from '../route-columns.ts';
import { compile } from './evaluate.ts';
import { parseRouteFilter } from './filters.ts';
import { fitCondition } from './fit.ts';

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
