import type { Compute } from '../../model/query/analysis.ts';
import type { TripData } from '../../model/trips/scans.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { counted } from '../../util/words.ts';
import { edgeFilter } from '../languages/where/filters.ts';
import { networkOf } from '../languages/where/on-routes.ts';
import { EVERY_ARTEFACT, findArtefacts } from './artefacts.ts';
import { distanceNotes, meanMinutes, oddLengthNotes } from './notes.ts';

export const compute: Compute<TripData> = async (data, parameters) => {
  const where = await edgeFilter(data, parameters);
  const [network, scans] = await Promise.all([networkOf(data, where), data.scans()]);
  const [months, bikes, profiles] = await Promise.all([
    scans.totals(['month'], where),
    scans.countBikes(where),
    scans.profiles(),
  ]);
  const totals = await findArtefacts(data, ['totals']);
  const real = months.filter(({ month }) => !totals.months.includes(month));
  const madeUp = await findArtefacts(data, ['speed']);
  const measured = months.filter(({ month, metres }) => metres !== null && !madeUp.months.includes(month));
  const row = {
    trips: sumOf(months, ({ trips }) => trips),
    stations: network.places.length,
    routes: network.routes.length,
    bikes: bikes === 0 ? null : bikes,
    roundTrips: sumOf(months, ({ roundTrips }) => roundTrips),
    withoutStations: sumOf(months, ({ withoutStations }) => withoutStations),
    over24Hours: sumOf(months, ({ over24Hours }) => over24Hours),
    negativeLength: sumOf(months, ({ negativeLength }) => negativeLength),
    meanMinutes: meanMinutes(real),
    kilometres: measured.length === 0 ? null : sumOf(measured, ({ metres }) => metres ?? 0) / 1000,
  };
  const strays = where ? 0 : sumOf(profiles, (month) => month.strays);
  const notes = [
    ...(await findArtefacts(data, EVERY_ARTEFACT)).notes,
    ...oddLengthNotes(real),
    ...(strays > 0 ? [`${counted(strays, 'trip')} began outside the month of the file, and counted with it.`] : []),
    ...(row.routes > 0 ? distanceNotes(network) : []),
  ];
  return { rows: [row], notes };
};
