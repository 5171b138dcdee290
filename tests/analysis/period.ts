import { prepareAnalysis } from '../../analysis/running/prepare.ts';
import { FLIGHT_COLUMNS } from '../../model/flights/columns.ts';
import { combineRoutes, ROUTE_SUMS } from '../../model/network/routes.ts';
import { NO_ADDITIONS } from '../../model/query/analysis.ts';
import { allRows } from '../../model/query/table.ts';

const UNKNOWN = { name: null, city: null, state: null, latitude: null, longitude: null, timeZone: null };

export const placesOf = (legs, details = {}) =>
  [...new Set(legs.flatMap((leg) => [leg.origin, leg.destination]))]
    .filter((code) => code != null)
    .sort()
    .map((code) => ({ code, ...UNKNOWN, ...details[code] }));

/** A period that has only a network. A route is an object, or text such as 'SFO>ORD'. */
export function periodOfRoutes(given, { details = {}, ...overrides } = {}) {
  const routes = given.map((route) => ({
    flights: 1,
    distance: null,
    distanceDerived: false,
    ...Object.fromEntries(ROUTE_SUMS.map((sum) => [sum, null])),
    ...(typeof route === 'string' ? { origin: route.split('>')[0], destination: route.split('>')[1] } : route),
  }));
  const places = placesOf(routes, details);
  const network = { places, routes: combineRoutes(routes, places, overrides.kind ?? 'flights') };
  return {
    kind: 'flights',
    months: ['2024-01'],
    partialMonths: [],
    carrier: null,
    spares: [],
    additions: NO_ADDITIONS,
    columns: new Set(Object.keys(FLIGHT_COLUMNS)),
    monthsWith(column) {
      return this.columns.has(column) ? this.months : [];
    },
    network: async () => network,
    scans: () => Promise.reject(new Error('This analysis should need only the network.')),
    quality: async () => [],
    carrierNames: async () => new Map(),
    async *eachMonth() {
      yield this;
    },
    previous: async () => null,
    ...overrides,
  };
}

export async function answer(data, name, parameters = {}, limit = undefined) {
  const table = await prepareAnalysis(name, parameters, data.additions)(data, limit);
  return { ...table, rows: await allRows(table) };
}

export const ask = async (...question) => (await answer(...question)).rows;

export const byCode = (rows, column) => Object.fromEntries(rows.map((row) => [row.code, row[column]]));
