import type { Row } from '../../model/query/table.ts';
import type { Compute } from '../running/analysis.ts';
import { largestFirst } from '../rows/ranking.ts';
import { lacking } from '../running/requirements.ts';
import { routeReader } from '../rows/route-columns.ts';
import { distanceNotes, lackingCoordinates } from '../trips/straight-lines.ts';
import { ROUTE_FIELDS } from '../languages/where/fields.ts';
import { availableField } from '../languages/where/fit.ts';
import { filteredNetwork } from '../languages/where/filtered-network.ts';

const TRIP_COLUMNS = ['origin', 'destination', 'flights', 'distance', 'originName', 'destinationName'];

export const compute: Compute = async (data, parameters, limit) => {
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
  const readers = columns.map((column) => [column, routeReader(network.places, column)] as const);
  const kept = (await filteredNetwork(data, parameters)).routes;
  const rows = largestFirst(kept, routeReader(network.places, by))
    .slice(0, limit)
    .map((route) => {
      const row: Row = {};
      for (const [column, read] of readers) row[column] = read(route);
      return row;
    });
  const notes = trips && kept.length > 0 ? ['The column flights counts trips.', ...distanceNotes(network)] : [];
  return { columns, rows, notes };
};
