import { ON_TIME_MINUTES } from '../../model/flights/columns.ts';
import { ARRIVAL_COLUMNS } from '../../model/flights/measures.ts';
import type { FlightData } from '../../model/flights/scans.ts';
import type { Condition } from '../../model/query/condition.ts';
import type { Row } from '../../model/query/table.ts';
import type { Reference } from '../page/chart.ts';
import { type ColumnsByKey, numberIn } from '../page/table.ts';
import type { PeriodResults } from '../period-results.ts';
import { originMeasures } from '../sections/network-map.ts';

/** What "delay" means throughout one report: that of arrival, or that of departure where the files have no other. */
export interface DelayMeasure {
  column: `${'arrival' | 'departure'}${'Delay' | 'MinutesLate'}`;
  mean: `mean${'Arrival' | 'Departure'}${'Delay' | 'MinutesLate'}`;
  /** The column that charts of lateness draw. BTS defines a share of flights on time for arrivals only. */
  lateness: 'lateShare' | DelayMeasure['mean'];
  meanWords: string;
  latenessWords: string;
}

/** The first whose column the files have is the one. */
const MEANS: Pick<DelayMeasure, 'column' | 'mean' | 'meanWords'>[] = [
  { column: 'arrivalDelay', mean: 'meanArrivalDelay', meanWords: 'Mean arrival delay in minutes' },
  {
    column: 'arrivalMinutesLate',
    mean: 'meanArrivalMinutesLate',
    meanWords: 'Mean minutes late arriving, with early flights as 0',
  },
  { column: 'departureDelay', mean: 'meanDepartureDelay', meanWords: 'Mean departure delay in minutes' },
  {
    column: 'departureMinutesLate',
    mean: 'meanDepartureMinutesLate',
    meanWords: 'Mean minutes late leaving, with early flights as 0',
  },
];

/** Whether every month with arrivals says which flights were cancelled, as BTS's on-time share needs. */
export function followsBts({ data }: PeriodResults): boolean {
  return ARRIVAL_COLUMNS.flatMap((column) => data.monthsWith(column)).every((month) =>
    data.monthsWith('cancelled').includes(month),
  );
}

export const DELAY_COLUMNS = {
  lateShare: ['Not on time', 'percent'],
  meanDepartureDelay: ['Mean departure delay', 'minutes'],
  meanArrivalDelay: ['Mean arrival delay', 'minutes'],
  meanDepartureMinutesLate: ['Mean minutes late leaving', 'minutes'],
  meanArrivalMinutesLate: ['Mean minutes late arriving', 'minutes'],
  cancelledShare: ['Cancelled', 'percent'],
  flights: ['Flights', 'count'],
} as const satisfies ColumnsByKey;

/** Among fewer flights than this, most shares of late flights are 0 or 1, so charts show the mean delay. */
const FEWEST_FOR_SHARES = 100;

export function measureOf(results: PeriodResults): DelayMeasure | null {
  const measure = MEANS.find(({ column }) => results.data.columns.has(column));
  if (!measure || results.holdsTotals) return null;
  const few = Number(results.rows('summary')[0]?.flights) < FEWEST_FOR_SHARES;
  if (few || !ARRIVAL_COLUMNS.includes(measure.column))
    return { ...measure, lateness: measure.mean, latenessWords: measure.meanWords };
  const latenessWords = results.data.columns.has('cancelled')
    ? `Share cancelled, diverted or ${ON_TIME_MINUTES} minutes late or more`
    : `Share of completed flights arriving ${ON_TIME_MINUTES} minutes late or more`;
  return { ...measure, lateness: 'lateShare', latenessWords };
}

export function withLateShare(rows: readonly Row[]): Row[] {
  return rows.map((row) => {
    const onTime = numberIn(row, 'onTimeShare');
    return { ...row, lateShare: onTime === null ? null : 1 - onTime };
  });
}

/** Each airport's delays. A page that has not asked for `delays`, which is slow, adds up the routes from each airport. */
export function airportDelays(results: PeriodResults): Row[] {
  return results.rowsIfAsked('delays') ?? originMeasures(results.data.kind, results.network.routes);
}

export function overallLateness(results: PeriodResults, measure: DelayMeasure): Reference {
  const { carrier } = results.data;
  const value = numberIn(withLateShare(results.rows('summary'))[0], measure.lateness) ?? 0;
  return { value, label: carrier === null ? 'All flights' : `All of ${carrier}` };
}

/** Beyond a year, days are too many to draw, and another pass over every flight takes too long. */
const MOST_MONTHS = 12;

export interface DelayBreakdown {
  /** A row for each date, with its delays. */
  days: Row[];
  /** A row for each whole minute of delay: minutes and flights. */
  minutes: Row[];
}

/** The two things that a report reads from the flights themselves, because the archive has no result for them. */
export async function scanDelays(
  data: FlightData,
  measure: DelayMeasure | null,
  where: Condition | null = null,
): Promise<DelayBreakdown | null> {
  if (data.months.length > MOST_MONTHS) return null;
  const signed = measure?.column === 'arrivalDelay' || measure?.column === 'departureDelay' ? measure.column : null;
  const [days, minutes] = await Promise.all([
    data.columns.has('date') ? data.scans().then((scans) => scans.delays(['date'], where)) : [],
    signed ? data.scans().then((scans) => scans.delayMinutes(signed, where)) : [],
  ]);
  return {
    days: withLateShare(days).filter(({ date }) => date !== null),
    minutes,
  };
}
