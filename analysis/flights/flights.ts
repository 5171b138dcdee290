import type { FlightData } from '../../model/flights/scans.ts';
import type { Compute } from '../../model/query/analysis.ts';
import { availableField, fitCondition } from '../languages/where/filters.ts';
import { FLIGHT_LISTING, parseFlightFilter } from './entries.ts';

/** These sort largest first. The others are labels, and sort ascending. */
const MEASURES = ['delay', 'departureDelay', 'arrivalDelay', 'distance', 'cancelled'];

export const compute: Compute<FlightData> = async (data, parameters, limit) => {
  const where = await fitCondition(data, parseFlightFilter(parameters), 'edges');
  const by = String(parameters.sort);
  const sort =
    by === 'date'
      ? undefined
      : { field: availableField(data, `flights --sort ${by}`, by), descending: MEASURES.includes(by) };
  const scans = await data.scans();
  return {
    columns: FLIGHT_LISTING,
    rows: scans.list({ fields: FLIGHT_LISTING, where, sort, limit }),
    count: () => scans.count(where),
  };
};
