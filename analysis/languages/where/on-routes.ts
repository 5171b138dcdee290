import { COUNT_COLUMN, type Network, type Place, type Route } from '../../../model/network/network.ts';
import { completeRoutes, endsOf } from '../../../model/network/routes.ts';
import type { ParameterValues } from '../../../model/query/analysis.ts';
import type { Condition } from '../../../model/query/condition.ts';
import type { PeriodData } from '../../../model/query/period-data.ts';
import type { Cell } from '../../../model/query/table.ts';
import { compile } from './evaluate.ts';
import { ROUTE_MEASURES } from './fields.ts';
import { fitCondition, parseRouteFilter } from './filters.ts';

/** The period's network with only the routes that `--where` keeps, and with all its places. */
export async function filteredNetwork(data: PeriodData, parameters: ParameterValues): Promise<Network> {
  const filter = parseRouteFilter(parameters, data.additions.fields);
  const onEdges = await fitCondition(data, filter.edges, 'edges');
  const onRoutes = await fitCondition(data, filter.routes, 'routes');
  const [{ places }, { routes }] = [await data.network(), await networkOf(data, onEdges)];
  if (!onRoutes) return { places, routes };
  const passes = compile(onRoutes, ({ name }) => routeReader(places, name));
  return { places, routes: routes.filter((route) => passes(route)) };
}

/** The network of only those single flights or trips that meet a condition. */
export async function networkOf(data: PeriodData, where: Condition | null): Promise<Network> {
  const whole = await data.network();
  if (where === null) return whole;
  const routes = completeRoutes(await (await data.scans()).routes(where), whole.places, data.kind);
  const served = new Set(endsOf(routes));
  return { places: whole.places.filter(({ code }) => served.has(code)), routes };
}

/** Reads one of a route's columns, as `routes` prints it and as `--where` sees it. */
export function routeReader(places: readonly Place[], column: string): (route: Route) => Cell {
  const ofEnd = (end: 'origin' | 'destination', fact: 'state' | 'country' | 'name'): ((route: Route) => Cell) => {
    const facts = new Map(places.map((place) => [place.code, place[fact]]));
    return (route) => facts.get(route[end]) ?? null;
  };
  switch (column) {
    case 'origin':
    case 'destination':
    case COUNT_COLUMN:
    case 'distance':
    case 'distanceDerived':
      return (route) => route[column];
    case 'originState':
      return ofEnd('origin', 'state');
    case 'destinationState':
      return ofEnd('destination', 'state');
    case 'originCountry':
      return ofEnd('origin', 'country');
    case 'destinationCountry':
      return ofEnd('destination', 'country');
    case 'originName':
      return ofEnd('origin', 'name');
    case 'destinationName':
      return ofEnd('destination', 'name');
    default: {
      const measure = ROUTE_MEASURES[column];
      if (!measure) throw new Error(`A route has no column ${column}.`);
      return measure.read;
    }
  }
}
