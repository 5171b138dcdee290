// What a long backfill will take, from the figures in docs/performance.md.
import { sumOf } from '../../util/arithmetic.ts';
import { counted, formatCount } from '../../util/words.ts';

/** A shorter backfill needs no planning. */
const LEAST_MONTHS = 6;

/** A month that has not been read is taken for one of BTS's. */
const USUAL_FLIGHTS = 500_000;

/** On two cores, for each month and for each of its flights. */
const COSTS = {
  routesOnly: { seconds: [3, 22e-6], megabytes: [1.5, 0] },
  full: { seconds: [3, 41e-6], megabytes: [1.5, 310e-6] },
  bucket: [8, 150e-6],
} as const;

/** Sentences on the time and the disk that loading these months takes, both ways. Null stands for a month whose flights are not known. */
export function describeCost(flights: readonly (number | null)[]): string[] {
  if (flights.length < LEAST_MONTHS) return [];
  const total = ([month, flight]: readonly [number, number]): number =>
    sumOf(flights, (count) => month + flight * (count ?? USUAL_FLIGHTS));
  const rounded = (value: number): number => Math.ceil(Number(value.toPrecision(2)));
  const time = (seconds: number): string =>
    seconds < 7200 ? counted(rounded(seconds / 60), 'minute') : counted(Math.round(seconds / 3600), 'hour');
  const size = (megabytes: number): string =>
    rounded(megabytes) < 1000 ? `${rounded(megabytes)} MB` : `${Number((megabytes / 1000).toPrecision(2))} GB`;
  const way = ({ seconds, megabytes }: (typeof COSTS)['routesOnly' | 'full']): string =>
    `about ${time(total(seconds))} and ${size(total(megabytes))} in Neo4j`;
  const unknown = flights.filter((count) => count === null).length;
  return [
    `On two cores, ${counted(flights.length, 'month')} take ${way(COSTS.routesOnly)} with --routes-only, or ${way(COSTS.full)} with single flights.`,
    `Either way they take about ${size(total(COSTS.bucket))} in the bucket. Downloading is not counted.` +
      (unknown > 0
        ? ` ${counted(unknown, 'unread month')} counted as ${formatCount(USUAL_FLIGHTS)} flights each.`
        : ''),
  ];
}
