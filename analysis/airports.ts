import type { Analysis } from './analysis.ts';
import { degrees } from './graph/degrees.ts';
import { at, graphOf } from './graph/digraph.ts';
import { largestFirst } from './ranking.ts';

export const airports: Analysis = {
  name: 'airports',
  description: 'The airports with a flight, busiest first',
  example: 'airports --carrier HA',
  parameters: [],
  archive: { airports: {} },
  async run(data) {
    const network = await data.network();
    const { inward, outward } = degrees(graphOf(network));
    const rows = network.airports.map(({ code, name, city, state, latitude, longitude }, node) => ({
      code,
      name,
      city,
      state,
      latitude,
      longitude,
      departures: at(outward, node),
      arrivals: at(inward, node),
    }));
    return {
      columns: ['code', 'name', 'city', 'state', 'latitude', 'longitude', 'departures', 'arrivals'],
      rows: largestFirst(rows, (row) => row.departures + row.arrivals),
    };
  },
};
