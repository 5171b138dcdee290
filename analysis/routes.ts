import type { Analysis } from './analysis.ts';
import { largestFirst } from './ranking.ts';
import { delayColumn, lacking } from './requirements.ts';
import { routeRows } from './route-rows.ts';
import { ROUTE_FIELDS } from './where/fields.ts';
import { filteredNetwork, parseRouteFilter, WHERE_ON_ROUTES } from './where/route-filter.ts';

export const routes: Analysis = {
  name: 'routes',
  description: 'The busiest, longest or most delayed routes',
  example: `routes --sort distance --where "origin = 'DTW'"`,
  parameters: [
    {
      name: 'sort',
      description: 'what puts a route first',
      type: 'text',
      choices: ['flights', 'distance', 'delay'],
      default: 'flights',
    },
    WHERE_ON_ROUTES,
  ],
  archive: { routes: {}, 'routes-distance': { sort: 'distance' }, 'routes-delay': { sort: 'delay' } },
  check: parseRouteFilter,
  async run(data, parameters) {
    const network = await data.network();
    let by = String(parameters.sort);
    if (by === 'delay') {
      by = delayColumn(data, 'routes --sort delay') === 'arrivalDelay' ? 'meanArrivalDelay' : 'meanDepartureDelay';
    }
    if (by === 'distance' && network.routes.every((route) => route.distance === null)) {
      throw lacking(data, 'routes --sort distance', 'distance');
    }
    const rows = routeRows(await filteredNetwork(data, parameters));
    return { columns: Object.keys(ROUTE_FIELDS), rows: largestFirst(rows, (row) => row[by]) };
  },
};
