import { KINDS } from '../../model/kinds.ts';
import { COUNT_COLUMN } from '../../model/network/network.ts';
import type { Compute } from '../../model/query/analysis.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import type { Row } from '../../model/query/table.ts';
import { KIND_ANALYSES } from '../kinds.ts';
import { availableField } from '../languages/where/filters.ts';
import { filteredNetwork, routeReader } from '../languages/where/on-routes.ts';
import { largestFirst } from '../rows/ranking.ts';

export const compute: Compute = async (data, parameters, { columns, limit }) => {
  const network = await data.network();
  const { routeNotes, lackingDistances } = KIND_ANALYSES[data.kind];
  const by = sortColumn(data, String(parameters.sort));
  if (by === 'distance' && network.routes.every((route) => route.distance === null)) {
    throw lackingDistances(data, 'routes --sort distance');
  }
  const readers = columns.map((column) => [column, routeReader(network.places, column)] as const);
  const kept = (await filteredNetwork(data, parameters)).routes;
  const rows = largestFirst(kept, routeReader(network.places, by))
    .slice(0, limit)
    .map((route) => {
      const row: Row = {};
      for (const [column, read] of readers) row[column] = read(route);
      return row;
    });
  return { rows, notes: kept.length > 0 ? routeNotes(network) : [] };
};

/** The column that `--sort` means. A kind's name means the count, and a field of single edges means its mean on the route. */
function sortColumn(data: PeriodData, sort: string): string {
  if (sort in KINDS) return COUNT_COLUMN;
  if (sort === 'distance') return sort;
  const field = availableField(data, `routes --sort ${sort}`, sort);
  if (field in KINDS[data.kind].routeMeasures) return field;
  const [column] = Object.entries(KINDS[data.kind].routeMeasures).find(([, { meanOf }]) => meanOf === field) ?? [];
  if (column === undefined) throw new Error(`No measure of a route is the mean of ${field}.`);
  return column;
}
