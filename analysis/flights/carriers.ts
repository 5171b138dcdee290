import { measuresOf } from '../../model/flights/measures.ts';
import type { FlightData } from '../../model/flights/scans.ts';
import type { Compute } from '../../model/query/analysis.ts';
import { edgeFilter } from '../languages/where/filters.ts';
import { largestFirst } from '../rows/ranking.ts';
import { requireColumns } from '../running/requirements.ts';

export const compute: Compute<FlightData> = async (data, parameters, { columns }) => {
  requireColumns(data, 'carriers', ['carrier']);
  const where = await edgeFilter(data, parameters);
  const [carriers, names] = await Promise.all([(await data.scans()).carriers(where), data.carrierNames()]);
  const figures = ['carrier', 'flights', 'airports', 'routes'] as const;
  return {
    rows: largestFirst(carriers, ({ flights }) => flights).map((totals) => ({
      ...Object.fromEntries(figures.map((column) => [column, totals[column]])),
      ...measuresOf(totals, columns),
      name: names.get(totals.carrier ?? '') ?? null,
    })),
  };
};
