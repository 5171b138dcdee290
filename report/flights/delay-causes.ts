// Who was late, and why.
import { DELAY_CAUSES } from '../../model/flights/scans.ts';
import type { Row } from '../../model/query/table.ts';
import type { Item } from '../page/page.ts';
import { columnTotal, rankedBy, textIn } from '../page/table.ts';
import type { PeriodResults } from '../period-results.ts';
import { placeRanking, ranking } from '../sections/ranking.ts';
import { DELAY_COLUMNS, type DelayMeasure, overallLateness, withLateShare } from './delay-measure.ts';

const CAUSE_NAMES: Record<(typeof DELAY_CAUSES)[number], string> = {
  carrierDelay: 'The carrier: crew, repairs, loading',
  weatherDelay: 'Extreme weather',
  nasDelay: 'Air traffic, airports and other weather',
  securityDelay: 'Security',
  lateAircraftDelay: 'The aircraft came in late',
};

export function carriers(results: PeriodResults, measure: DelayMeasure): Item {
  const title = 'Carriers';
  const rows = rankedBy(withLateShare(results.rows('delays-carrier')), measure.lateness)
    .filter(({ key }) => key !== null)
    .map((row) => ({ ...row, carrier: textIn(row, 'name') || textIn(row, 'key') }));
  if (rows.length === 0) {
    return results.lacking(title, ['carrier']) ?? { title, reason: 'No flight has both a carrier and a delay.' };
  }
  const unnamed = results.rows('delays-carrier').every(({ name }) => name === null);
  return ranking({
    id: 'carriers',
    title,
    subtitle: measure.latenessWords,
    note: unnamed ? 'The command “flightgraph reference” imports the carriers’ names.' : undefined,
    most: 20,
    rows,
    columns: { carrier: ['Carrier', 'text'], key: ['Code', 'text'], ...DELAY_COLUMNS },
    series: [{ key: measure.lateness, tone: 'warm' }],
    reference: rows.length > 1 ? overallLateness(results, measure) : undefined,
    label: 'carrier',
    detail: 'key',
  });
}

/** The causes that have minutes, largest first. */
function causeShares(results: PeriodResults): Row[] {
  const months = results.rows('delays-month');
  const rows = DELAY_CAUSES.filter((cause) => results.data.columns.has(cause)).map((cause) => ({
    cause: CAUSE_NAMES[cause],
    minutes: columnTotal(months, cause),
  }));
  const total = columnTotal(rows, 'minutes');
  return total > 0 ? rankedBy(rows, 'minutes').map((row) => ({ ...row, share: Number(row.minutes) / total })) : [];
}

export function causes(results: PeriodResults): Item {
  const title = 'Causes of delay';
  const rows = causeShares(results);
  if (!DELAY_CAUSES.some((cause) => results.data.columns.has(cause)))
    return { title, reason: 'The files have no causes of delay. BTS has them from June 2003.' };
  if (rows.length === 0) return { title, reason: 'None of these flights has a minute put down to a cause.' };
  return ranking({
    id: 'causes',
    title,
    subtitle: 'Share of the minutes that carriers gave a cause for',
    rows,
    columns: { cause: ['Cause', 'text'], share: ['Share', 'percent'], minutes: ['Minutes', 'count'] },
    tone: 'warm',
    label: 'cause',
    labelsAbove: true,
  });
}

export function knockOn(results: PeriodResults): Item {
  const title = 'Delay passed on by aircraft';
  const rows = results.rows('knock-on').filter((row) => Number(row.inheritedMinutes) > 0);
  if (rows.length === 0) {
    return (
      results.lacking(title, ['tail']) ??
      results.lacking(title, ['date', 'scheduledDeparture', 'scheduledArrival', 'departureDelay', 'arrivalDelay']) ??
      results.without(title, 'knock-on', 'No aircraft carried delay from one leg into its next.')
    );
  }
  return placeRanking(results, {
    id: 'knock-on',
    title,
    subtitle: 'Minutes that departures inherited from the leg before',
    note: results.notes('knock-on').join(' '),
    rows,
    columns: {
      inheritedMinutes: ['Minutes inherited', 'count'],
      inheritedShare: ['Share of departure delay', 'percent'],
      turnarounds: ['Turnarounds', 'count'],
    },
    tone: 'warm',
    codeKey: 'key',
  });
}
