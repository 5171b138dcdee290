import type { Airport } from '../model/network.ts';
import type { Run } from './analysis.ts';
import { degrees } from './graph/degrees.ts';
import { at, graphOf } from './graph/digraph.ts';
import { largestFirst } from './ranking.ts';
import { coordinateNotes } from './trips/straight-lines.ts';

const AIRPORT_COLUMNS: (keyof Airport)[] = ['code', 'name', 'city', 'state', 'latitude', 'longitude'];
const STATION_COLUMNS: (keyof Airport)[] = ['code', 'name', 'latitude', 'longitude'];

/** Answers `airports` and `stations`. */
export const run: Run = async (data) => {
  const network = await data.network();
  const columns = data.kind === 'trips' ? STATION_COLUMNS : AIRPORT_COLUMNS;
  const { inward, outward } = degrees(graphOf(network));
  const rows = network.airports.map((airport, node) => ({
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
