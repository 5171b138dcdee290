import type { Compute } from '../../model/query/analysis.ts';
import type { TripData } from '../../model/trips/scans.ts';
import { availableField, fitCondition } from '../languages/where/filters.ts';
import { EVERY_ARTEFACT, findArtefacts } from './artefacts.ts';
import { parseTripFilter, TRIP_LISTING } from './entries.ts';
import { distanceNotes } from './notes.ts';

export const compute: Compute<TripData> = async (data, parameters, limit) => {
  const where = await fitCondition(data, parseTripFilter(parameters), 'edges');
  const by = String(parameters.sort);
  const field = availableField(data, `trips --sort ${by}`, by);
  const [scans, network] = await Promise.all([data.scans(), data.network()]);
  const sort = { field, descending: by === 'minutes' || by === 'kilometres' };
  return {
    columns: TRIP_LISTING,
    rows: scans.list({ fields: TRIP_LISTING, where, sort, limit }),
    count: () => scans.count(where),
    notes: [
      ...(await findArtefacts(data, EVERY_ARTEFACT)).notes,
      ...(network.routes.length > 0 ? distanceNotes(network) : []),
    ],
  };
};
