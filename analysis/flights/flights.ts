import type { FlightData } from '../../model/flights/scans.ts';
import type { Compute } from '../../model/query/analysis.ts';
import { availableField, edgeFilter } from '../languages/where/filters.ts';

/** These sort largest first. The others are labels, and sort ascending. */
const MEASURES = /delay|late|distance|cancelled/i;

export const compute: Compute<FlightData> = async (data, parameters, { columns, limit }) => {
  const where = await edgeFilter(data, parameters);
  const by = String(parameters.sort);
  const sort =
    by === 'date'
      ? undefined
      : { field: availableField(data, `flights --sort ${by}`, by), descending: MEASURES.test(by) };
  const scans = await data.scans();
  return {
    rows: scans.list({ fields: columns, where, sort, limit }),
    count: () => scans.count(where),
  };
};
