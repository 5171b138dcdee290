import type { Compute } from '../../model/query/analysis.ts';
import type { TripData } from '../../model/trips/scans.ts';
import { availableField, edgeFilter } from '../languages/where/filters.ts';
import { EVERY_ARTEFACT, findArtefacts } from './artefacts.ts';
import { distanceNotes } from './notes.ts';

export const compute: Compute<TripData> = async (data, parameters, { columns, limit }) => {
  const where = await edgeFilter(data, parameters);
  const by = String(parameters.sort);
  const field = availableField(data, `trips --sort ${by}`, by);
  const [scans, network] = await Promise.all([data.scans(), data.network()]);
  const sort = { field, descending: by === 'minutes' || by === 'kilometres' };
  return {
    rows: scans.list({ fields: columns, where, sort, limit }),
    count: () => scans.count(where),
    notes: [
      ...(await findArtefacts(data, EVERY_ARTEFACT)).notes,
      ...(network.routes.length > 0 ? distanceNotes(network) : []),
    ],
  };
};
