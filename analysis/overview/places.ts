import type { Place } from '../../model/network/network.ts';
import type { Compute } from '../running/analysis.ts';
import { degrees } from '../algorithms/degrees.ts';
import { at, graphOf } from '../algorithms/digraph.ts';
import { largestFirst } from '../rows/ranking.ts';
import { coordinateNotes } from '../trips/straight-lines.ts';

const AIRPORT_COLUMNS: (keyof Place)[] = ['code', 'name', 'city', 'state', 'latitude', 'longitude'];
const STATION_COLUMNS: (keyof Place)[] = ['code', 'name', 'latitude', 'longitude'];

/** Answers `airports` and `stations`. */
export const compute: Compute = async (data) => {
  const network = await data.network();
  const columns = data.kind === 'trips' ? STATION_COLUMNS : AIRPORT_COLUMNS;
  const { inward, outward } = degrees(graphOf(network));
  const rows = network.places.map((airport, node) => ({
    ...Object.fromEntries(columns.map((column) => [column, airport[column]])),
    departures: at(outward, node),
    arrivals: at(inward, node),
  }));
  return {
    columns: [...columns, 'departures', 'arrivals'],
    rows: largestFirst(rows, (row) => row.departures + row.arrivals),
    notes: data.kind === 'trips' ? coordinateNotes(network) : [],
  };
};
