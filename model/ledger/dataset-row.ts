import { sumOf } from '../../util/sum.ts';
import type { Month } from '../calendar/month.ts';
import type { KindName } from '../kinds.ts';
import type { Ledger } from './ledger.ts';
import type { Load } from './load.ts';

export type DatasetRow = {
  dataset: string;
  kind: KindName | null;
  months: number;
  first: Month | null;
  last: Month | null;
  flights: number;
};

export const DATASET_COLUMNS = ['dataset', 'kind', 'months', 'first', 'last', 'flights'];

/** Counts the months that are accepted and not removed, whether or not they are loaded. */
export function rowOfLedger(dataset: string, { kind, months }: Ledger): DatasetRow {
  const accepted = Object.entries(months).flatMap(([month, entry]) =>
    entry?.accepted && entry.removed === null ? [{ month, flights: entry.accepted.flights }] : [],
  );
  return rowOf(dataset, kind, accepted);
}

export function rowOfLoads(dataset: string, loads: readonly Load[]): DatasetRow {
  const published = loads.filter(({ state }) => state === 'published');
  return rowOf(dataset, loads[0]?.kind ?? null, published);
}

function rowOf(dataset: string, kind: KindName | null, months: { month: Month; flights: number }[]): DatasetRow {
  const sorted = months.map(({ month }) => month).sort();
  const [first = null, last = null] = [sorted[0], sorted.at(-1)];
  return { dataset, kind, months: sorted.length, first, last, flights: sumOf(months, ({ flights }) => flights) };
}
