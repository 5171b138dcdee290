import type { Analysis } from './analysis.ts';
import { availableField, fitCondition } from './where/fit.ts';
import { parseFlightFilter, WHERE_ON_FLIGHTS } from './where/edge-filter.ts';

const COLUMNS = [
  'date',
  'carrier',
  'flightNumber',
  'tail',
  'origin',
  'destination',
  'originState',
  'destinationState',
  'departureDelay',
  'arrivalDelay',
  'distance',
  'cancelled',
  'scheduledDeparture',
];

/** These sort largest first. The others are labels, and sort ascending. */
const MEASURES = ['delay', 'departureDelay', 'arrivalDelay', 'distance', 'cancelled'];

export const flights: Analysis = {
  name: 'flights',
  description: 'Single flights, filtered and sorted',
  kinds: ['flights'],
  example: `flights --where "origin = 'SFO' and delay > 120" --sort delay`,
  parameters: [
    WHERE_ON_FLIGHTS,
    {
      name: 'sort',
      description: 'the column to sort by; delays and distance come largest first',
      type: 'text',
      placeholder: 'COLUMN',
      choices: ['delay', ...COLUMNS],
      default: 'date',
    },
  ],
  archive: {},
  check: parseFlightFilter,
  async run(data, parameters, limit) {
    const where = await fitCondition(data, parseFlightFilter(parameters), 'edges');
    const by = String(parameters.sort);
    const sort =
      by === 'date'
        ? undefined
        : { field: availableField(data, `flights --sort ${by}`, by), descending: MEASURES.includes(by) };
    const scans = await data.scans();
    return {
      columns: COLUMNS,
      rows: scans.list({ fields: COLUMNS, where, sort, limit }),
      count: () => scans.count(where),
    };
  },
};
