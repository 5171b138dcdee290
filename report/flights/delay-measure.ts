import { ON_TIME_MINUTES } from '../../model/flights/columns.ts';
import type { FlightData } from '../../model/flights/scans.ts';
import type { Condition } from '../../model/query/condition.ts';
import type { Row } from '../../model/query/table.ts';
import type { Reference } from '../page/chart.ts';
import { type ColumnsByKey, numberIn } from '../page/table.ts';
import type { PeriodResults } from '../period-results.ts';
import { originMeasures } from '../sections/network-map.ts';

/** What "delay" means throughout one report: that of arrival, or that of departure where the files have no other. */
export interface DelayMeasure {
  column: 'arrivalDelay' | 'departureDelay';
  mean: 'meanArrivalDelay' | 'meanDepartureDelay';
  /** The column that charts of lateness draw. BTS defines a share of late flights for arrivals only. */
  lateness: 'lateShare' | DelayMeasure['mean'];
  meanWords: string;
  latenessWords: string;
}

const ARRIVAL: DelayMeasure = {
  column: 'arrivalDelay',
  mean: 'meanArrivalDelay',
  lateness: 'lateShare',
  meanWords: 'Mean arrival delay in minutes',
  latenessWords: `Share arriving ${ON_TIME_MINUTES} minutes late or more`,
};

const DEPARTURE: DelayMeasure = {
  column: 'departureDelay',
  mean: 'meanDepartureDelay',
  lateness: 'meanDepartureDelay',
  meanWords: 'Mean departure delay in minutes',
  latenessWords: 'Mean departure delay in minutes',
};

export const DELAY_COLUMNS = {
  lateShare: ['Late', 'percent'],
  meanDepartureDelay: ['Mean departure delay', 'minutes'],
  meanArrivalDelay: ['Mean arrival delay', 'minutes'],
  cancelledShare: ['Cancelled', 'percent'],
  flights: ['Flights', 'count'],
} as const satisfies ColumnsByKey;

/** Among fewer flights than this, most shares of late flights are 0 or 1, so charts show the mean delay. */
const FEWEST_FOR_SHARES = 100;

export function measureOf(results: PeriodResults): DelayMeasure | null {
  const measure = [ARRIVAL, DEPARTURE].find(({ column }) => results.data.columns.has(column));
  if (!measure || results.holdsTotals) return null;
  const few = Number(results.rows('summary')[0]?.flights) < FEWEST_FOR_SHARES;
  return few ? { ...measure, lateness: measure.mean, latenessWords: measure.meanWords } : measure;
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
  return { value: numberIn(withLateShare(results.rows('summary'))[0], measure.lateness) ?? 0, label: 'All flights' };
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
  const [days, minutes] = await Promise.all([
    data.columns.has('date') ? data.scans().then((scans) => scans.delays(['date'], where)) : [],
    measure ? data.scans().then((scans) => scans.delayMinutes(measure.column, where)) : [],
  ]);
  return {
    days: withLateShare(days).filter(({ date }) => date !== null),
    minutes,
  };
}
