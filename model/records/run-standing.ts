// Whether an archived run is still of the data that is loaded, and which run is the latest. The bucket alone tells both.
import { compareText } from '../../util/words.ts';
import type { Month } from '../calendar/month.ts';
import { includesMonth, includesPeriod, parsePeriod, type Period } from '../calendar/period.ts';
import type { Ledger } from '../ledger/ledger.ts';
import type { RunRow } from './archive.ts';
import { fullDigestOf } from './clean-files.ts';

/** The full digest of each loaded month. */
export type Loaded = ReadonlyMap<Month, string>;

/** A ledger of 0.1.0 does not say what is loaded. There a month counts if it has a run. */
export function loadedIn({ months }: Ledger, runs: readonly RunRow[]): Loaded {
  const analysed = new Set(runs.map(({ period }) => period));
  const digests = Object.entries(months).flatMap(([month, entry]) => {
    const presumed = entry?.accepted && !entry.removed && analysed.has(month) ? fullDigestOf(entry.accepted) : null;
    const digest = entry?.told ? entry.told.digest : entry?.planned === undefined ? presumed : entry.planned;
    return digest === null ? [] : [[month, digest] as const];
  });
  return new Map(digests.sort(([a], [b]) => compareText(a, b)));
}

export function loadedWithin(loaded: Loaded, period: Period): [Month, string][] {
  return [...loaded].filter(([month]) => includesMonth(period, month));
}

/** The newest run of the newest loaded month that has one. `runs` are newest first. */
export function latestAmong<Run extends RunRow>(runs: readonly Run[], loaded: Loaded): Run | undefined {
  const month = [...loaded.keys()].findLast((each) => runs.some(({ period }) => period === each));
  return runs.find(({ period }) => period === month);
}

/** The periods whose newest run is out of date, and of which a month is still loaded. The earliest comes first. `within` narrows them. */
export function stalePeriods(
  runs: readonly (RunRow & { stale: boolean })[],
  loaded: Loaded,
  within?: Period,
): string[] {
  const newest = new Map(runs.toReversed().map((row) => [row.period, row]));
  return [...newest.values()]
    .flatMap(({ period, stale }) => (stale && loadedWithin(loaded, parsePeriod(period)).length > 0 ? period : []))
    .filter((period) => !within || includesPeriod(within, parsePeriod(period)))
    .sort(compareText);
}
