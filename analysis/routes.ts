import type { Row } from '../model/row.ts';
import { MOST_ARCHIVED_ROWS, type Analysis } from './analysis.ts';
import { largestFirst } from './ranking.ts';
import { lacking } from './requirements.ts';
import { routeReader } from './route-rows.ts';
import { distanceNotes, lackingCoordinates } from './trips/straight-lines.ts';
import { ROUTE_FIELDS } from './where/fields.ts';
import { availableField } from './where/fit.ts';
import { filteredNetwork, parseRouteFilter, WHERE_ON_ROUTES } from './where/route-filter.ts';

const TRIP_COLUMNS = ['origin', 'destination', 'flights', 'distance', 'originName', 'destinationName'];

export const routes: Analysis = {
  name: 'routes',
  description: 'The busiest, longest or most delayed routes',
  kinds: ['flights', 'trips'],
  example: `routes --sort distance --where "origin = 'DTW'"`,
  parameters: [
    {
      name: 'sort',
      description: 'what puts a route first',
      type: 'text',
      choices: ['flights', 'trips', 'distance', 'delay'],
      default: 'flights',
    },
    WHERE_ON_ROUTES,
  ],
  archive: { routes: {}, 'routes-distance': { sort: 'distance' }, 'routes-delay': { sort: 'delay' } },
  tripArchive: { routes: {}, 'routes-distance': { sort: 'distance' } },
  // The archive holds the whole listing in memory, as CSV and as JSON.
  tooCostly: ({ routes }) => routes > MOST_ARCHIVED_ROWS,
  check: parseRouteFilter,
  async run(data, parameters, limit) {
    const network = await data.network();
    let by = parameters.sort === 'trips' ? 'flights' : String(parameters.sort);
    if (by === 'delay') {
      by =
        availableField(data, 'routes --sort delay', 'delay') === 'arrivalDelay'
          ? 'meanArrivalDelay'
          : 'meanDepartureDelay';
    }
    if (by === 'distance' && network.routes.every((route) => route.distance === null)) {
      if (data.kind === 'trips') throw lackingCoordinates('routes --sort distance');
      throw lacking(data, 'routes --sort distance', 'distance');
    }
    const trips = data.kind === 'trips';
    const columns = trips ? TRIP_COLUMNS : Object.keys(ROUTE_FIELDS);
    const readers = columns.map((column) => [column, routeReader(network.airports, column)] as const);
    const kept = (await filteredNetwork(data, parameters)).routes;
    const rows = largestFirst(kept, routeReader(network.airports, by))
      .slice(0, limit)
      .map((route) => {
        const row: Row = {};
        for (const [column, read] of readers) row[column] = read(route);
        return row;
      });
    const notes = trips && kept.length > 0 ? ['The column flights counts trips.', ...distanceNotes(network)] : [];
    return { columns, rows, notes };
  },
};
