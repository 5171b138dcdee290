import type { Compute } from '../../model/query/analysis.ts';
import type { TripData } from '../../model/trips/scans.ts';
import { edgeFilter } from '../languages/where/filters.ts';
import { largestFirst, placeNames } from '../rows/ranking.ts';
import { requireColumns } from '../running/requirements.ts';
import { withoutArtefacts } from './artefacts.ts';

const METHOD =
  'A station fills up where the balance is above 0, and runs empty where it is below. ' +
  'An arrival counts in the band in which its trip ended. Bikes that staff move are not in the files.';

export const compute: Compute<TripData> = async (data, parameters) => {
  requireColumns(data, 'balance', ['start']);
  const filter = await edgeFilter(data, parameters);
  const { where, notes } = await withoutArtefacts(data, 'balance', ['totals', 'midnight'], filter);
  const [bands, names] = await Promise.all([(await data.scans()).stationBands(where), placeNames(data)]);
  const overall = new Map<string, number>();
  for (const { code, arrivals, departures } of bands)
    overall.set(code, (overall.get(code) ?? 0) + arrivals - departures);
  const rows = bands.map(({ code, band, arrivals, departures }) => ({
    code,
    band,
    arrivals,
    departures,
    balance: arrivals - departures,
    overallBalance: overall.get(code) ?? 0,
    name: names.get(code) ?? null,
  }));
  return {
    rows: largestFirst(rows, (row) => Math.abs(row.balance)),
    notes: rows.length > 0 ? [...notes, METHOD] : notes,
  };
};
