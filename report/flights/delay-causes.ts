// Who was late, and why.
import type { Row } from '../../model/query/table.ts';
import { DELAY_CAUSES } from '../../model/query/scans.ts';
import type { Item } from '../page/page.ts';
import { rankedBy, sumOf, textIn } from '../page/table.ts';
import { placeRanking, ranking } from '../sections/ranking.ts';
import type { Source } from '../source.ts';
import { DELAY_COLUMNS, overallLateness, withLateShare, type Measure } from './measure.ts';

const CAUSE_NAMES: Record<(typeof DELAY_CAUSES)[number], string> = {
  carrierDelay: 'The carrier: crew, repairs, loading',
  weatherDelay: 'Extreme weather',
  nasDelay: 'Air traffic, airports and other weather',
  securityDelay: 'Security',
  lateAircraftDelay: 'The aircraft came in late',
};

export function carriers(source: Source, measure: Measure): Item {
  const title = 'Carriers';
  const rows = rankedBy(withLateShare(source.rows('delays-carrier')), measure.lateness)
    .filter(({ key }) => key !== null)
    .map((row) => ({ ...row, carrier: textIn(row, 'name') || textIn(row, 'key') }));
  if (rows.length === 0) {
    return source.lacking(title, ['carrier']) ?? { title, reason: 'No flight has both a carrier and a delay.' };
  }
  const unnamed = source.rows('delays-carrier').every(({ name }) => name === null);
  return ranking(
    {
      id: 'carriers',
      title,
      subtitle: measure.latenessWords,
      note: unnamed ? 'The command “flightgraph reference” imports the carriers’ names.' : undefined,
      most: 20,
      rows,
      columns: { carrier: ['Carrier', 'text'], key: ['Code', 'text'], ...DELAY_COLUMNS },
      series: [{ key: measure.lateness, tone: 'warm' }],
      reference: rows.length > 1 ? overallLateness(source, measure) : undefined,
    },
    { label: 'carrier', detail: 'key' },
  );
}

/** The causes that have minutes, largest first. */
function causeShares(source: Source): Row[] {
  const months = source.rows('delays-month');
  const rows = DELAY_CAUSES.filter((cause) => source.data.columns.has(cause)).map((cause) => ({
    cause: CAUSE_NAMES[cause],
    minutes: sumOf(months, cause),
  }));
  const total = sumOf(rows, 'minutes');
  return total > 0 ? rankedBy(rows, 'minutes').map((row) => ({ ...row, share: Number(row.minutes) / total })) : [];
}

export function causes(source: Source): Item {
  const title = 'Causes of delay';
  const rows = causeShares(source);
  if (rows.length === 0)
    return { title, reason: 'The files put no minute down to a cause. BTS has them from June 2003.' };
  return ranking(
    {
      id: 'causes',
      title,
      subtitle: 'Share of the minutes that carriers gave a cause for',
      rows,
      columns: { cause: ['Cause', 'text'], share: ['Share', 'percent'], minutes: ['Minutes', 'count'] },
      series: [{ key: 'share', tone: 'warm' }],
    },
    { label: 'cause', labelsAbove: true },
  );
}

export function knockOn(source: Source): Item {
  const title = 'Delay passed on by aircraft';
  const rows = source.rows('knock-on').filter((row) => Number(row.inheritedMinutes) > 0);
  if (rows.length === 0) {
    return (
      source.lacking(title, ['tail']) ??
      source.lacking(title, ['date', 'scheduledDeparture', 'scheduledArrival', 'departureDelay', 'arrivalDelay']) ??
      source.without(title, 'knock-on', 'No aircraft carried delay from one leg into its next.')
    );
  }
  return placeRanking(
    source,
    {
      id: 'knock-on',
      title,
      subtitle: 'Minutes that departures inherited from the leg before',
      note: source.notes('knock-on').join(' '),
      rows,
      columns: {
        inheritedMinutes: ['Minutes inherited', 'count'],
        inheritedShare: ['Share of departure delay', 'percent'],
        turnarounds: ['Turnarounds', 'count'],
      },
      series: [{ key: 'inheritedMinutes', tone: 'warm' }],
    },
    'key',
  );
}
