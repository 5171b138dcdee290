import type { Network } from '../../../model/network/network.ts';
import type { PeriodData } from '../../../model/query/period-data.ts';
import { completeRoutes } from '../../../model/network/routes.ts';
import type { ParameterValues } from '../../running/analysis.ts';
import { routeReader } from '../../rows/route-columns.ts';
import { compile } from './evaluate.ts';
import { parseRouteFilter } from './filters.ts';
import { fitCondition } from './fit.ts';

/** The period's network with only the routes that `--where` keeps, and with all its places. */
export async function filteredNetwork(data: PeriodData, parameters: ParameterValues): Promise<Network> {
  const filter = parseRouteFilter(parameters);
  const onEdges = await fitCondition(data, filter.edges, 'edges');
  const onRoutes = await fitCondition(data, filter.routes, 'routes');
  const { places, routes: all } = await data.network();
  const routes = onEdges ? completeRoutes(await (await data.scans()).routes(onEdges), places, data.kind) : all;
  if (!onRoutes) return { places, routes };
  const passes = compile(onRoutes, ({ name }) => routeReader(places, name));
  return { places, routes: routes.filter((route) => passes(route)) };
}
