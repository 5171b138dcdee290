import type { Airport } from '../model/network.ts';
import type { PeriodData } from '../model/period-data.ts';
import type { Table } from '../model/row.ts';
import type { Analysis } from './analysis.ts';
import { degrees } from './graph/degrees.ts';
import { at, graphOf } from './graph/digraph.ts';
import { largestFirst } from './ranking.ts';
import { coordinateNotes } from './trips/straight-lines.ts';

export const airports: Analysis = {
  name: 'airports',
  description: 'The airports with a flight, busiest first',
  kinds: ['flights'],
  example: 'airports --carrier HA',
  parameters: [],
  archive: { airports: {} },
  run: (data) => busiestFirst(data, ['code', 'name', 'city', 'state', 'latitude', 'longitude']),
};

export const stations: Analysis = {
  name: 'stations',
  description: 'The stations with a trip, busiest first',
  kinds: ['trips'],
  example: 'stations --dataset ecobici',
  parameters: [],
  archive: { stations: {} },
  run: async (data) => ({
    ...(await busiestFirst(data, ['code', 'name', 'latitude', 'longitude'])),
    notes: coordinateNotes(await data.network()),
  }),
};

async function busiestFirst(data: PeriodData, columns: (keyof Airport)[]): Promise<Table> {
  const network = await data.network();
  const { inward, outward } = degrees(graphOf(network));
  const rows = network.airports.map((airport, node) => ({
    ...Object.fromEntries(columns.map((column) => [column, airport[column]])),
    departures: at(outward, node),
    arrivals: at(inward, node),
  }));
  return {
    columns: [...columns, 'departures', 'arrivals'],
    rows: largestFirst(rows, (row) => row.departures + row.arrivals),
  };
}
