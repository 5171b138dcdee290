import type { PeriodData } from '../../model/query/period-data.ts';
import type { Table } from '../../model/query/table.ts';
import { counted } from '../../util/words.ts';
import { EVERY_ARTEFACT, findArtefacts } from './artefacts.ts';
import { distanceNotes } from './straight-lines.ts';
import { meanMinutes, oddLengthNotes, sumOf } from './totals.ts';

export async function tripSummary(data: PeriodData): Promise<Table> {
  const [network, scans] = await Promise.all([data.network(), data.tripScans()]);
  const [months, bikes, profiles] = await Promise.all([
    scans.totals(['month'], null),
    scans.countBikes(),
    scans.profiles(),
  ]);
  const totals = await findArtefacts(data, ['totals']);
  const real = months.filter(({ month }) => !totals.months.includes(month));
  const madeUp = await findArtefacts(data, ['speed']);
  const measured = months.filter(({ month, metres }) => metres !== null && !madeUp.months.includes(month));
  const row = {
    trips: sumOf(months, 'trips'),
    stations: network.places.length,
    routes: network.routes.length,
    bikes: bikes === 0 ? null : bikes,
    roundTrips: sumOf(months, 'roundTrips'),
    withoutStations: sumOf(months, 'withoutStations'),
    over24Hours: sumOf(months, 'over24Hours'),
    negativeLength: sumOf(months, 'negativeLength'),
    meanMinutes: meanMinutes(real),
    kilometres: measured.length === 0 ? null : sumOf(measured, 'metres') / 1000,
  };
  const strays = profiles.reduce((sum, month) => sum + month.strays, 0);
  const notes = [
    ...(await findArtefacts(data, EVERY_ARTEFACT)).notes,
    ...oddLengthNotes(real),
    ...(strays > 0 ? [`${counted(strays, 'trip')} began outside the month of the file, and counted with it.`] : []),
    ...(row.routes > 0 ? distanceNotes(network) : []),
  ];
  return { columns: Object.keys(row), rows: [row], notes };
}
