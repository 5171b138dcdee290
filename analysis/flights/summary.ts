import { measuresOf } from '../../model/flights/measures.ts';
import { sumsOf } from '../../model/network/routes.ts';
import type { Compute } from '../../model/query/analysis.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { counted, formatCount } from '../../util/words.ts';
import { edgeFilter } from '../languages/where/filters.ts';
import { networkOf } from '../languages/where/on-routes.ts';

export const compute: Compute = async (data, parameters, { columns }) => {
  const { places, routes } = await networkOf(data, await edgeFilter(data, parameters));
  const [flights, sums] = [sumOf(routes, (route) => route.flights), sumsOf(routes)];
  const { cancelled, totalDistance: distance, diverted, otherService } = sums;
  const row = {
    ...{ flights, airports: places.length, routes: routes.length, cancelled, distance, diverted },
    ...measuresOf(sums, columns),
    ...(columns.includes('otherService') && { otherService }),
  };
  if (!otherService) return { rows: [row] };
  const others = routes.filter((route) => route.otherService === route.flights).length;
  const note =
    `${formatCount(otherService)} of the flights (${((100 * otherService) / flights).toFixed(1)}%) are cargo flights or charters, ` +
    `not scheduled passenger service, and ${counted(others, 'route has', 'routes have')} no other.`;
  return { rows: [row], notes: [note] };
};
