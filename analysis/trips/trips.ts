import type { Analysis } from '../analysis.ts';
import { parseTripFilter, WHERE_ON_TRIPS } from '../where/edge-filter.ts';
import { availableField, fitCondition } from '../where/fit.ts';
import { EVERY_ARTEFACT, findArtefacts } from './artefacts.ts';
import { distanceNotes } from './straight-lines.ts';

const COLUMNS = ['start', 'bike', 'origin', 'destination', 'minutes', 'kilometres'];

export const trips: Analysis = {
  name: 'trips',
  description: 'Single trips, filtered and sorted',
  kinds: ['trips'],
  worksWithoutStations: true,
  example: 'trips --where "minutes > 1440 or minutes < 0" --sort minutes --dataset ecobici',
  parameters: [
    WHERE_ON_TRIPS,
    {
      name: 'sort',
      description: 'the column to sort by; minutes and kilometres come largest first',
      type: 'text',
      placeholder: 'COLUMN',
      choices: COLUMNS,
      default: 'start',
    },
  ],
  archive: {},
  check: parseTripFilter,
  async run(data, parameters, limit) {
    const where = await fitCondition(data, parseTripFilter(parameters), 'edges');
    const by = String(parameters.sort);
    const field = availableField(data, `trips --sort ${by}`, by);
    const [scans, network] = await Promise.all([data.tripScans(), data.network()]);
    const sort = { field, descending: by === 'minutes' || by === 'kilometres' };
    return {
      columns: COLUMNS,
      rows: scans.list({ fields: COLUMNS, where, sort, limit }),
      count: () => scans.count(where),
      notes: [
        ...(await findArtefacts(data, EVERY_ARTEFACT)).notes,
        ...(network.routes.length > 0 ? distanceNotes(network) : []),
      ],
    };
  },
};
