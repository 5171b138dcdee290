import type { Row } from '../model/row.ts';
import type { Run } from './analysis.ts';
import { largestFirst } from './ranking.ts';
import { lacking } from './requirements.ts';
import { routeReader } from './route-columns.ts';
import { distanceNotes, lackingCoordinates } from './trips/straight-lines.ts';
import { ROUTE_FIELDS } from './where/fields.ts';
import { availableField } from './where/fit.ts';
import { filteredNetwork } from './where/filtered-network.ts';

const TRIP_COLUMNS = ['origin', 'destination', 'flights', 'distance', 'originName', 'destinationName'];

export const run: Run = async (data, parameters, limit) => {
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
};
