import type { Network, PlaceRanks, Route } from '../../model/network/network.ts';
import { MOST_ROUTES_GROUPED, type ParameterValues } from '../../model/query/analysis.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import { allRows, type Cell } from '../../model/query/table.ts';
import { largestFirst } from '../rows/ranking.ts';
import { prepareAnalysis } from '../running/prepare.ts';

/** The figures that the graph's nodes carry, as `query` gives them without flags. */
export async function placeRanks(data: PeriodData): Promise<PlaceRanks[]> {
  const network = await data.network();
  if (network.places.length === 0) return [];
  const grouped = thinned(network);
  const pagerank = await placeFigures(data, 'pagerank', 'pagerank');
  const degree = await placeFigures(data, 'degree', 'total');
  const community = await placeFigures(
    { ...data, network: () => Promise.resolve(grouped) },
    'communities',
    'community',
  );
  return network.places.map(({ code }) => ({
    code,
    pagerank: Number(pagerank.get(code)),
    degree: Number(degree.get(code)),
    community: Number(community.get(code)),
  }));
}

/** Of a network with too many routes to find its communities, each place's busiest ones. */
function thinned(network: Network): Network {
  const { places, routes } = network;
  if (routes.length <= MOST_ROUTES_GROUPED) return network;
  const each = MOST_ROUTES_GROUPED / places.length;
  const seen = new Map<string, number>();
  const isAmongBusiest = (code: string): boolean => {
    const busier = seen.get(code) ?? 0;
    seen.set(code, busier + 1);
    return busier < each;
  };
  const kept = new Set<Route>();
  for (const route of largestFirst(routes, ({ flights }) => flights)) {
    if ([route.origin, route.destination].map(isAmongBusiest).includes(true)) kept.add(route);
  }
  return { places, routes: routes.filter((route) => kept.has(route)) };
}

/** One column of an analysis that has a row for each place, by the places' codes. */
export async function placeFigures(
  data: PeriodData,
  analysis: string,
  column: string,
  given: ParameterValues = {},
): Promise<Map<Cell | undefined, Cell | undefined>> {
  const rows = await allRows(await prepareAnalysis(analysis, given)(data));
  return new Map(rows.map((row) => [row.code, row[column]]));
}
